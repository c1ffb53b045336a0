#include "client/lib/binding.h"

#include "client/lib/client.h"
#include "client/lib/code.h"
#include "client/lib/error.h"
#include "client/lib/ids.h"
#include "client/lib/output.h"
#include "proto/convert.h"

static void send_open(polard_code *code, client_link *link, bool spelled_out)
{
    const code_description *description = &code->description;
    const proto_spec_files *files = spelled_out ? &description->files : &code->files;
    Polard__Settings settings;
    proto_settings_to_message(spelled_out ? &description->settings : &code->settings, &settings);
    proto_file_list list;
    Polard__OpenCode body = POLARD__OPEN_CODE__INIT;
    body.handle = code->handle;
    body.spec = spelled_out ? description->spec : code->spec;
    body.n_files = files->count;
    body.files = proto_files_to_message(files->files, files->count, &list);
    body.settings = &settings;
    Polard__ClientMessage message = POLARD__CLIENT_MESSAGE__INIT;
    message.id = message_id(MESSAGE_BINDING, code->handle);
    message.body_case = POLARD__CLIENT_MESSAGE__BODY_OPEN_CODE;
    message.open_code = &body;

    size_t size = polard__client_message__get_packed_size(&message);
    uint32_t limit = link->greeting.limits.max_message_size;
    if (size > limit) {
        client_refuse(&code->error, PROTO_REASON(MESSAGE_TOO_LARGE),
                      "the SPEC and its files take %zu bytes, and the server's limit is %u", size,
                      limit);
    } else {
        link_send(link, &message);
    }
    code->bindings[link->index] =
        (code_binding){size > limit ? BINDING_REFUSED : BINDING_OPENING, spelled_out};
}

static void send_close(const polard_code *code, client_link *link)
{
    Polard__CloseCode body = POLARD__CLOSE_CODE__INIT;
    body.handle = code->handle;
    Polard__ClientMessage message = POLARD__CLIENT_MESSAGE__INIT;
    message.id = UNHEEDED_ID;
    message.body_case = POLARD__CLIENT_MESSAGE__BODY_CLOSE_CODE;
    message.close_code = &body;
    if (link->state == LINK_UP)
        link_send(link, &message);
}

bool binding_open_all(polard_code *code)
{
    polard_client *client = code->client;
    size_t refusals = 0;
    for (size_t i = 0; i < client->link_count; i++) {
        const code_binding *binding = &code->bindings[i];
        if (client->links[i].state != LINK_UP)
            continue;
        if (binding->state == BINDING_NONE)
            send_open(code, &client->links[i], false);
        if (binding->state == BINDING_REFUSED && code->ready && !binding->spelled_out)
            send_open(code, &client->links[i], true);
        refusals += binding->state == BINDING_REFUSED;
    }
    return refusals == 0 || refusals < client->counters.connections;
}

void binding_close_all(polard_code *code)
{
    for (size_t i = 0; i < code->client->link_count; i++) {
        binding_state state = code->bindings[i].state;
        if (state == BINDING_OPENING || state == BINDING_OPEN)
            send_close(code, &code->client->links[i]);
    }
}

static bool accept_description(polard_code *code, const Polard__Code *reply, bool spelled_out)
{
    if (!code->ready) {
        code->ready = description_read(&code->description, reply, &code->error);
        return code->ready;
    }
    /* Another release may spell the same code differently. */
    bool same = spelled_out ? description_fits(&code->description, reply)
                            : description_matches(&code->description, reply);
    return same || client_fail(&code->error, POLARD_CAUSE_PROTOCOL,
                               "the servers disagree about the code '%s'", code->spec);
}

void binding_answered(polard_code *code, client_link *link, const Polard__Code *reply,
                      const polard_error *refusal)
{
    code_binding *binding = &code->bindings[link->index];
    if (binding->state != BINDING_OPENING || code->failed)
        return;
    code->client->unsettled = true;
    binding->state = BINDING_REFUSED;
    if (refusal)
        code->error = *refusal;
    else if (accept_description(code, reply, binding->spelled_out))
        binding->state = BINDING_OPEN;
    else
        send_close(code, link);
}

void binding_forget_link(const client_link *link)
{
    for (polard_code *code = LIST_FIRST(&link->client->codes); code; code = LIST_NEXT(code, entry))
        code->bindings[link->index] = (code_binding){BINDING_NONE, false};
}
