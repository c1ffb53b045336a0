/* The choice of an engine, at run time. */
#ifndef DECODER_KERNELS_H
#define DECODER_KERNELS_H

#include "decoder/engine.h"

/* `name` is one of polar_kernel_name(), or NULL for the first. Returns NULL on failure. */
polar_engine *polar_engine_create(const char *name, polar_error *error);
void polar_engine_destroy(polar_engine *engine);

#endif
