/* A Code message and the memory that it points to. */
#ifndef DAEMON_SESSION_CODE_MESSAGE_H
#define DAEMON_SESSION_CODE_MESSAGE_H

#include "daemon/codes/cache.h"
#include "proto/convert.h"

struct code_message {
    Polard__Code code;
    Polard__CodeInfo info;
    Polard__Settings settings;
    proto_file_list files;
};

static inline Polard__Code *code_message_fill(struct code_message *message, const char *name,
                                              const struct shared_code *code,
                                              const polar_settings *resolved)
{
    proto_info_to_message(polar_code_get_info(code->code), &message->info);
    message->info.memory = code->memory;
    proto_settings_to_message(resolved, &message->settings);
    polard__code__init(&message->code);
    message->code.name = (char *)name;
    message->code.spec = (char *)code->spec;
    message->code.files =
        proto_files_to_message(code->files.files, code->files.count, &message->files);
    message->code.n_files = code->files.count;
    message->code.info = &message->info;
    message->code.settings = &message->settings;
    return &message->code;
}

#endif
