#include "report/lab/cohort.h"

static struct cohort *cohort_for(struct cohorts *cohorts, const struct test_outcome *test)
{
    FOR_EACH (cohort, cohorts)
        if (text_equal(cohort->first->stem, test->stem))
            return cohort;
    ARRAY_PUSH(cohorts, (struct cohort){.first = test});
    return &cohorts->items[cohorts->count - 1];
}

static void add_member(struct members *members, struct member member)
{
    struct member *last = members->count ? &members->items[members->count - 1] : NULL;
    if (!last || last->session != member.session)
        ARRAY_PUSH(members, member);
    else if (member.test->complete || !last->test->complete)
        *last = member;
}

struct cohorts cohorts_of(const struct excerpts *sessions)
{
    struct cohorts cohorts = {0};
    FOR_EACH (session, sessions)
        FOR_EACH (test, &session->tests)
            if (!test->discarded)
                add_member(&cohort_for(&cohorts, test)->members,
                           (struct member){session, (size_t)(session - sessions->items), test});
    return cohorts;
}

void cohorts_free(struct cohorts *cohorts)
{
    FOR_EACH (cohort, cohorts)
        free(cohort->members.items);
    free(cohorts->items);
}
