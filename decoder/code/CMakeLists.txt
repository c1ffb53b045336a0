target_sources(polar_objects PRIVATE
    channel.c code.c construction.c crc.c encoder.c frozen_set.c frozen_values.c nr.c nr_layout.c
    nr_tables.c number_list.c plain.c position_file.c segment.c span.c spec.c spec_value.c text.c)
