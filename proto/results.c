#include "proto/results.h"

#include "proto/polard.pb-c.h"
#include "proto/varint.h"

#include <string.h>

/* The field numbers of Results. */
enum {
    PAYLOADS = 1,
    STATUS,
    CS,
    LIST,
    FLIPS,
    CORRECTED,
    NANS,
    BUDGET_HIT,
    EVIDENCE,
    RNTI,
    QUEUE_NS,
    DECODE_NS,
};

static inline uint32_t cell(const polar_result *row, unsigned column)
{
    switch (column) {
    case STATUS:
        return row->status;
    case CS:
        return row->cs;
    case LIST:
        return row->list;
    case FLIPS:
        return row->flips;
    case CORRECTED:
        return row->corrected;
    case NANS:
        return row->nans;
    case BUDGET_HIT:
        return row->budget_hit;
    default:
        return row->rnti;
    }
}

/* The bytes in each field from PAYLOADS to RNTI, and 0 for those that are left out. */
static void measure(const proto_results *results, size_t sizes[RNTI + 1])
{
    size_t frames = results->frames;
    size_t cs = 0, flips = 0, corrected = 0, nans = 0, rnti = 0;
    bool any_nans = false, any_budget_hit = false;
    for (const polar_result *row = results->rows; row < results->rows + frames; row++) {
        cs += proto_varint_size(row->cs);
        flips += proto_varint_size(row->flips);
        corrected += proto_varint_size(row->corrected);
        nans += proto_varint_size(row->nans);
        rnti += proto_varint_size(row->rnti);
        any_nans |= row->nans > 0;
        any_budget_hit |= row->budget_hit;
    }
    sizes[PAYLOADS] = results->payloads_size;
    sizes[STATUS] = sizes[LIST] = frames;
    sizes[CS] = cs;
    sizes[FLIPS] = flips;
    sizes[CORRECTED] = corrected;
    sizes[NANS] = any_nans ? nans : 0;
    sizes[BUDGET_HIT] = any_budget_hit ? frames : 0;
    sizes[EVIDENCE] = results->with_evidence ? frames * sizeof(float) : 0;
    sizes[RNTI] = results->with_rnti ? rnti : 0;
}

static uint8_t *write_field(uint8_t *out, uint8_t tag, uint64_t value)
{
    *out = tag;
    return proto_write_varint(out + 1, value);
}

static size_t field_size(uint64_t value)
{
    return 1 + proto_varint_size(value);
}

static inline uint8_t *write_column(uint8_t *out, const proto_results *results, unsigned column)
{
    if (column == PAYLOADS)
        return mempcpy(out, results->payloads, results->payloads_size);
    const polar_result *end = results->rows + results->frames;
    for (const polar_result *row = results->rows; row < end; row++)
        out = column == EVIDENCE ? mempcpy(out, &row->evidence, sizeof(float))
                                 : proto_write_varint(out, cell(row, column));
    return out;
}

bool proto_append_results(proto_buffer *buffer, const proto_results *results)
{
    size_t sizes[RNTI + 1];
    measure(results, sizes);
    size_t inner = field_size(results->queue_ns) + field_size(results->decode_ns);
    for (unsigned column = PAYLOADS; column <= RNTI; column++)
        inner += sizes[column] ? field_size(sizes[column]) + sizes[column] : 0;
    size_t outer = field_size(results->id) + field_size(inner) + inner;
    uint8_t *start = proto_buffer_reserve(buffer, proto_varint_size(outer) + outer);
    if (!start)
        return false;

    uint8_t *out = proto_write_varint(start, outer);
    out = write_field(out, PROTO_VARINT_TAG(1), results->id);
    out = write_field(out, PROTO_BYTES_TAG(POLARD__SERVER_MESSAGE__BODY_RESULTS), inner);
#pragma GCC unroll 10 /* so that each column gets a loop of its own */
    for (unsigned column = PAYLOADS; column <= RNTI; column++) {
        if (sizes[column] > 0) {
            out = write_field(out, PROTO_BYTES_TAG(column), sizes[column]);
            out = write_column(out, results, column);
        }
    }
    out = write_field(out, PROTO_VARINT_TAG(QUEUE_NS), results->queue_ns);
    out = write_field(out, PROTO_VARINT_TAG(DECODE_NS), results->decode_ns);
    proto_buffer_commit(buffer, (size_t)(out - start));
    return true;
}
