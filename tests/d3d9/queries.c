/* Timestamps, and what queries give before they are issued. */
#include "fixture.h"

static IDirect3DQuery9 *new_query(D3DQUERYTYPE type)
{
    IDirect3DQuery9 *query;
    CALL(CreateQuery, type, &query);
    return keep(query);
}

static UINT64 await(IDirect3DQuery9 *query)
{
    UINT64 value = 0;
    DWORD size = IDirect3DQuery9_GetDataSize(query), start = GetTickCount();
    HRESULT result;
    while ((result = IDirect3DQuery9_GetData(query, &value, size, D3DGETDATA_FLUSH)) == S_FALSE &&
           GetTickCount() - start < 30000)
        Sleep(1);
    TRY(result);
    return value;
}

static UINT64 issue_and_await(D3DQUERYTYPE type)
{
    IDirect3DQuery9 *query = new_query(type);
    TRY(IDirect3DQuery9_Issue(query, D3DISSUE_END));
    return await(query);
}

/* The two lie on either side of a sleep, and within the test. */
static void timestamps_keep_time(void)
{
    const DWORD pause = 100, slack = 20, start = GetTickCount();
    IDirect3DQuery9 *disjoint = new_query(D3DQUERYTYPE_TIMESTAMPDISJOINT);
    TRY(IDirect3DQuery9_Issue(disjoint, D3DISSUE_BEGIN));
    UINT64 first = issue_and_await(D3DQUERYTYPE_TIMESTAMP);
    Sleep(pause);
    draw_quad(0.5F, 0);
    UINT64 second = issue_and_await(D3DQUERYTYPE_TIMESTAMP);
    UINT64 frequency = issue_and_await(D3DQUERYTYPE_TIMESTAMPFREQ);
    TRY(IDirect3DQuery9_Issue(disjoint, D3DISSUE_END));
    CHECK(!await(disjoint) && frequency > 0);
    UINT64 elapsed = (second - first) * 1000; /* milliseconds, times the frequency */
    CHECK(elapsed >= (pause - slack) * frequency);
    CHECK(elapsed <= (GetTickCount() - start + slack) * frequency);
}

static void a_count_is_a_filler_until_it_is_issued(void)
{
    IDirect3DQuery9 *query = new_query(D3DQUERYTYPE_OCCLUSION);
    CHECK(await(query) == 0xdddddddd);
    TRY(IDirect3DQuery9_Issue(query, D3DISSUE_END));
    CHECK(await(query) == 0);
    UINT64 wide = UINT64_MAX;
    TRY(IDirect3DQuery9_GetData(query, &wide, sizeof(wide), 0));
    CHECK(wide == 0);
}

const struct test query_tests[] = {
    TEST(timestamps_keep_time),
    TEST(a_count_is_a_filler_until_it_is_issued),
    {0},
};
