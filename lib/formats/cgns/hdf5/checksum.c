#include "formats/cgns/hdf5/format.h"
#include "support/bytes.h"

enum { STEP_BYTES = 12 };

static uint32_t rotate(uint32_t value, int bits)
{
    return value << bits | value >> (32 - bits);
}

static void absorb(uint32_t state[3], const unsigned char *bytes)
{
    for (size_t n = 0; n < 3; n++) {
        state[n] += (uint32_t)bmi_load_int32(bytes + 4 * n, BMI_HOST_IS_BIG_ENDIAN);
    }
}

uint32_t bmi_hdf5_checksum(const void *bytes, size_t size)
{
    static const int mixing[6] = {4, 6, 8, 16, 19, 4};
    static const int closing[7] = {14, 11, 25, 16, 4, 14, 24};
    const unsigned char *next = bytes;
    uint32_t seed = 0xdeadbeefU + (uint32_t)size;
    uint32_t state[3] = {seed, seed, seed};
    if (size == 0) {
        return seed;
    }
    for (; size > STEP_BYTES; size -= STEP_BYTES, next += STEP_BYTES) {
        absorb(state, next);
#pragma GCC unroll 6
        for (int n = 0; n < 6; n++) {
            uint32_t *before = &state[(n + 2) % 3];
            state[n % 3] = (state[n % 3] - *before) ^ rotate(*before, mixing[n]);
            *before += state[(n + 1) % 3];
        }
    }
    unsigned char tail[STEP_BYTES] = {0};
    memcpy(tail, next, size);
    absorb(state, tail);
#pragma GCC unroll 7
    for (int n = 0; n < 7; n++) {
        uint32_t before = state[(n + 1) % 3];
        state[(n + 2) % 3] = (state[(n + 2) % 3] ^ before) - rotate(before, closing[n]);
    }
    return state[2];
}
