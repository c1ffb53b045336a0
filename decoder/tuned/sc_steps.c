#include "decoder/tuned/sc_steps.h"

typedef struct walk {
    const polar_plan *plan;
    polar_sc_step *steps;
    size_t count;
} walk;

typedef struct node {
    size_t number; /* as in the plan */
    polar_child_rule rule;
    polar_sc_step step;
} node;

static void add(walk *self, polar_sc_action action, node at)
{
    at.step.opcode = (uint16_t)POLAR_SC_OPCODE(action, at.rule);
    if (self->steps)
        self->steps[self->count] = at.step;
    self->count++;
}

/* A node of m words lies at word m of the tree. But a right child is the last to need its parent's
 * LLRs, and takes their place, which is in the cache. Only the root is kept, for the fit. */
static node child_of(node parent, polar_child_rule rule)
{
    const uint16_t words = parent.step.words / 2;
    const bool right = rule != POLAR_LEFT;
    return (node){2 * parent.number + right,
                  rule,
                  {.first = (uint16_t)(parent.step.first + right * words),
                   .words = words,
                   .parent_place = parent.step.place,
                   .place = right && parent.number > 1 ? parent.step.place : words}};
}

static void visit_filled(walk *self, node at, bool left_filled);

static void visit(walk *self, node at)
{
    const uint8_t *kind = self->plan->node_kind;
    if (kind[at.number] == POLAR_NODE_RATE_1) {
        add(self, POLAR_SC_DATA, at);
    } else if (kind[at.number] == POLAR_NODE_MIXED) {
        const bool two = at.step.words > 1 && kind[2 * at.number] == POLAR_NODE_MIXED;
        add(self, two ? POLAR_SC_FILL_TWO : POLAR_SC_FILL, at);
        visit_filled(self, at, two);
    } else if (at.step.first > self->plan->frozen_words) {
        add(self, POLAR_SC_FROZEN, at); /* before the data, it matters to no one */
    }
}

static void visit_filled(walk *self, node at, bool left_filled)
{
    if (at.step.words == 1) {
        at.rule = 0;
        add(self, POLAR_SC_MIXED_WORD, at);
        return;
    }
    const node left = child_of(at, POLAR_LEFT);
    if (left_filled)
        visit_filled(self, left, false);
    else
        visit(self, left);
    const bool zeros = self->plan->node_kind[left.number] == POLAR_NODE_RATE_0;
    const node right = child_of(at, zeros ? POLAR_RIGHT_OF_ZEROS : POLAR_RIGHT);
    visit(self, right);
    add(self, POLAR_SC_JOIN, right);
}

size_t polar_sc_steps(const polar_plan *plan, polar_sc_step *steps)
{
    walk self = {plan, steps, 0};
    const uint16_t words = (uint16_t)plan->words;
    visit_filled(&self, (node){.number = 1, .step = {.words = words, .place = words}}, false);
    return self.count;
}
