polard_add_pytest(gnuradio .)
