#include "daemon/session/binding.h"

#include <search.h>
#include <stdlib.h>

static int compare_handles(const void *left, const void *right)
{
    uint32_t one = *(const uint32_t *)left;
    uint32_t other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

struct binding *binding_find(const struct session *session, uint32_t handle)
{
    struct binding **node = tfind(&handle, &session->handles, compare_handles);
    return node ? *node : NULL;
}

struct binding *binding_require(struct session *session, uint64_t id, uint32_t handle)
{
    struct binding *binding = binding_find(session, handle);
    if (!binding)
        session_refuse(session, id, PROTO_REASON(UNKNOWN_HANDLE), "handle %u is not open", handle);
    return binding;
}

struct binding *binding_open(struct session *session, uint32_t handle, struct shared_code *code,
                             const polar_settings *resolved)
{
    struct binding *binding = malloc(sizeof *binding);
    if (!binding)
        return NULL;
    *binding = (struct binding){
        .handle = handle,
        .users = 1,
        .cache = &session->dispatcher->service->cache,
        .code = code,
        .recipe = {code->code, polar_code_get_info(code->code), *resolved},
    };
    if (!tsearch(binding, &session->handles, compare_handles)) {
        free(binding);
        return NULL;
    }
    session->code_count++;
    session->code_memory += code->memory;
    return binding;
}

void binding_close(struct session *session, struct binding *binding)
{
    tdelete(binding, &session->handles, compare_handles);
    session->code_count--;
    session->code_memory -= binding->code->memory;
    binding_let_go(binding);
}

static void let_go_of_node(void *binding)
{
    binding_let_go(binding);
}

void bindings_close_all(struct session *session)
{
    tdestroy(session->handles, let_go_of_node);
    session->handles = NULL;
}

void binding_let_go(struct binding *binding)
{
    if (--binding->users > 0)
        return;
    code_cache_let_go(binding->cache, binding->code);
    free(binding);
}

size_t binding_stats_slot(struct binding *binding, struct stats *stats)
{
    if (!binding->has_stats_slot)
        binding->stats_slot =
            stats_slot(stats, *binding->name ? binding->name : binding->code->spec);
    binding->has_stats_slot = true;
    return binding->stats_slot;
}
