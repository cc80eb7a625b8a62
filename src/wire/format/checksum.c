#include "wire/format/checksum.h"

static unsigned sum(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned total = checksum->start;
    for (size_t i = 0; i < size; i++)
        total += bytes[i];
    return total;
}

static unsigned negated_sum(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    return -sum(checksum, bytes, size);
}

static unsigned parity(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned total = checksum->start;
    for (size_t i = 0; i < size; i++)
        total ^= bytes[i];
    return total;
}

static unsigned fletcher(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned low = checksum->start, high = 0;
    for (size_t i = 0; i < size; i++) {
        low = (low + bytes[i]) % 255;
        high = (high + low) % 255;
    }
    return high << 8 | low;
}

static unsigned chipox(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned total = checksum->start;
    for (size_t i = 0; i < size; i++) {
        total += bytes[i];
        total += ((total & 0xFF) ^ bytes[i]) << 8;
    }
    return total;
}

static unsigned crc(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned value = checksum->start, top = checksum->bits - 1;
    for (size_t i = 0; i < size; i++) {
        value ^= (unsigned)bytes[i] << (checksum->bits - 8);
        for (int bit = 0; bit < 8; bit++)
            value = value << 1 ^ (-(value >> top & 1) & checksum->polynomial);
    }
    return value;
}

static unsigned reflect(unsigned value, unsigned bits)
{
    unsigned mirrored = 0;
    for (unsigned bit = 0; bit < bits; bit++)
        mirrored = mirrored << 1 | (value >> bit & 1);
    return mirrored;
}

static unsigned reflected_crc(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned value = reflect(checksum->start, checksum->bits);
    unsigned polynomial = reflect(checksum->polynomial, checksum->bits);
    for (size_t i = 0; i < size; i++) {
        value ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            value = value >> 1 ^ (-(value & 1) & polynomial);
    }
    return value;
}

const struct checksum CHECKSUMS[] = {
    {"sum8", sum, 8, 0, 0, 0},
    {"negated-sum8", negated_sum, 8, 0, 0, 0},
    {"inverted-sum8", sum, 8, 0xFF, 0, 0},
    {"xor8", parity, 8, 0, 0, 0},
    {"inverted-xor8", parity, 8, 0xFF, 0, 0},
    {"crc8-smbus", crc, 8, 0, 0, 0x07},
    {"crc8-maxim", reflected_crc, 8, 0, 0, 0x31},
    {"crc8-sae-j1850", crc, 8, 0xFF, 0xFF, 0x1D},
    {"crc8-itu", crc, 8, 0x55, 0, 0x07},
    {"crc8-rohc", reflected_crc, 8, 0, 0xFF, 0x07},
    {"crc8-autosar", crc, 8, 0xFF, 0xFF, 0x2F},
    {"crc8-nrsc5", crc, 8, 0, 0xFF, 0x31},
    {"crc8-cdma2000", crc, 8, 0, 0xFF, 0x9B},
    {"crc8-dvb-s2", crc, 8, 0, 0, 0xD5},
    {"sum16", sum, 16, 0, 0, 0},
    {"negated-sum16", negated_sum, 16, 0, 0, 0},
    {"crc16-modbus", reflected_crc, 16, 0, 0xFFFF, 0x8005},
    {"crc16-ccitt-false", crc, 16, 0, 0xFFFF, 0x1021},
    {"crc16-xmodem", crc, 16, 0, 0, 0x1021},
    {"crc16-arc", reflected_crc, 16, 0, 0, 0x8005},
    {"crc16-kermit", reflected_crc, 16, 0, 0, 0x1021},
    {"crc16-x25", reflected_crc, 16, 0xFFFF, 0xFFFF, 0x1021},
    {"crc16-mcrf4xx", reflected_crc, 16, 0, 0xFFFF, 0x1021},
    {"crc16-aug-ccitt", crc, 16, 0, 0x1D0F, 0x1021},
    {"crc16-genibus", crc, 16, 0xFFFF, 0xFFFF, 0x1021},
    {"crc16-usb", reflected_crc, 16, 0xFFFF, 0xFFFF, 0x8005},
    {"crc16-maxim", reflected_crc, 16, 0xFFFF, 0, 0x8005},
    {"crc16-buypass", crc, 16, 0, 0, 0x8005},
    {"crc16-dnp", reflected_crc, 16, 0xFFFF, 0, 0x3D65},
    {"fletcher16", fletcher, 16, 0, 0, 0},
    {"chipox", chipox, 16, 0, 0, 0},
    {0},
};

const struct checksum *checksum_find(const char *name)
{
    for (const struct checksum *checksum = CHECKSUMS; checksum->name; checksum++)
        if (strcasecmp(checksum->name, name) == 0)
            return checksum;
    return NULL;
}

unsigned checksum_compute(const struct checksum *checksum, const uint8_t *bytes, size_t size)
{
    unsigned mask = (1U << checksum->bits) - 1;
    return (checksum->digest(checksum, bytes, size) ^ checksum->final_xor) & mask;
}
