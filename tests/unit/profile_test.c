/* The profile language, against frames that were put together from the makers' descriptions. */
#include "base/core/number.h"
#include "wire/format/checksum.h"
#include "wire_kit.h"

/* Each row as "pleth/spo2/hr/pi/status", and "/beat" if it has one. */
static void assert_rows(const char *device, const struct buffer *bytes, const char *expected)
{
    struct profile *profile = profile_of(device);
    struct samples samples = decode_raw(profile, bytes, 3, 1);
    struct buffer rows = {0};
    FOR_EACH (sample, &samples)
        buffer_printf(&rows, "%s%s/%s/%s/%s/%s%s", rows.size ? " " : "",
                      number_short(sample->pleth, 3).text, number_short(sample->spo2, 3).text,
                      number_short(sample->hr, 3).text, number_short(sample->pi, 3).text,
                      status_name(sample->status), sample->beat ? "/beat" : "");
    assert_string_equal(buffer_text(&rows), expected);
    buffer_free(&rows);
    free(samples.items);
    profile_free(profile);
}

static void assert_hex(const char *device, const char *hex, const char *expected)
{
    struct buffer bytes = {0};
    assert_true(text_parse_hex(hex, &bytes));
    assert_rows(device, &bytes, expected);
    buffer_free(&bytes);
}

static void assert_text(const char *device, const char *text, const char *expected)
{
    assert_rows(device, &(struct buffer){(char *)text, strlen(text), 0}, expected);
}

TEST(five_byte_devices)
{
    assert_hex("contec-legacy", "c5 30 46 0c 60  c5 31 06 48 61  80 40 10 00 00  90 40 00 48 61",
               "48/96/140//ok/beat 49/97/72//ok 64////no-patient 64////no-pulse");
    assert_hex("bci", "85 32 47 02 5f  a0 00 40 7f 7f  80 00 50 7f 7f  85 32 47 7f 5f",
               "50/95/130//ok ////sensor-off ////no-patient 50/95///ok");
}

TEST(contec_v7_gathers_top_bits_and_distrusts_a_search)
{
    assert_hex("contec-v7", "01 a8 85 b3 86 8c e0 de 82  0c 80  01 ea 85 b3 96 d2 e2 ff ff",
               "51/96/140/7.34/ok 51////no-pulse");
}

/* The bytes under a ^ fail the parity check. */
static void assert_waves_with_bad_bytes(const char *device, const char *bytes, const char *marks,
                                        const char *expected)
{
    struct profile *profile = profile_of(device);
    size_t size = strlen(bytes);
    bool bad[64] = {0};
    for (size_t i = 0; marks[i]; i++)
        bad[i] = marks[i] == '^';
    for (size_t split = 0; split < size; split++) {
        struct samples samples = {0};
        struct decoder *decoder =
            decoder_new(profile, (struct decoder_sink){keep_sample, NULL, &samples});
        decoder_push(decoder, NAN, (const uint8_t *)bytes, bad, split);
        decoder_push(decoder, NAN, (const uint8_t *)bytes + split, bad + split, size - split);
        decoder_flush(decoder);
        struct buffer waves = {0};
        FOR_EACH (sample, &samples)
            buffer_add_item(&waves, " ", number_short(sample->pleth, 0).text);
        assert_string_equal(buffer_text(&waves), expected);
        buffer_free(&waves);
        free(samples.items);
        decoder_free(decoder);
    }
    profile_free(profile);
}

TEST(a_parity_error_spoils_its_frame_however_the_bytes_are_split)
{
    assert_waves_with_bad_bytes("rate_hz = 50\n[packet a]\nbytes = 55 ??\npleth = b1\n",
                                "UaUbUcUdUe", "   ^  ^", "97 99 101");
    /* The bad byte has turned into a line end, and both halves look like numbers. */
    assert_waves_with_bad_bytes("rate_hz = 50\n[packet a]\ntext = {pleth}\n", "100\n1\n2\n103\n",
                                "     ^", "100 103");
}

TEST(nonin_status_bits)
{
    /* Bit 6 alone; the green, yellow and red markers; bit 6 with the sensor alarm. */
    assert_hex(
        "nonin-2",
        "01 c1 01 00 c3  01 c0 02 48 0b  01 c2 03 61 27 "
        "01 86 04 00 8b  01 84 05 00 8a  01 c8 06 00 cf ",
        "1////no-pulse 2//72//ok 3/97/72//ok/beat 4/97/72//ok 5/97/72//poor 6////sensor-off");
    assert_hex(
        "nonin-7",
        "c1 00 01 00 c2  c0 00 02 48 0a  c2 00 03 61 26 "
        "86 00 04 00 8a  84 00 05 00 89  c8 00 06 00 ce ",
        "1////no-pulse 2//72//ok 3/97/72//ok/beat 4/97/72//ok 5/97/72//poor 6////sensor-off");
    assert_hex("nonin-8", "c0 48 61 00  c3 7f 7f 08", "/97/72//ok ////sensor-off");
}

TEST(nonin_spot_checks)
{
    /* A pulse above 255; a stored check; a wrong sum; longer data; no measurement. */
    assert_hex("nonin-13",
               "00 02 00 0d 00 0e 20 26 01 02 03 04 05 00 02 00 01 04 00 61 bd 03 "
               "00 02 00 0d 00 0e 20 26 01 02 03 04 05 00 02 10 00 3c 00 5a fd 03 "
               "00 02 00 0d 00 0e 20 26 01 02 03 04 05 00 02 00 00 48 00 61 01 03 "
               "00 02 00 0d 00 10 20 26 01 02 03 04 05 00 00 01 00 8c 00 5f 31 32 a4 03 "
               "00 02 00 0d 00 0e 20 26 01 02 03 04 05 00 01 00 01 ff 00 7f d5 03 ",
               "/97/260//ok /95/140//ok ////no-pulse");
}

TEST(nonin_reads_slots_only_within_a_complete_round)
{
    assert_hex("nonin-2", "01 80 10 62 f3  01 81 11 01 94  01 80 12 04 97  01 82 13 61 f7",
               "16////no-pulse 17////no-pulse 18//132//ok 19/97/132//ok/beat");
    assert_hex("nonin-7", "81 12 34 00 c7  80 12 35 48 0f  a0 12 36 60 48  88 12 37 00 d1",
               "4660////no-pulse 4661//72//ok 4662/96/72//poor 4663////no-patient");
    /* With the second frame damaged, the SpO2 must not be taken for the pulse. */
    assert_hex("nonin-2", "01 81 11 00 93  01 80 12 48 00  01 80 13 61 f5  01 80 14 30 c5",
               "17////no-pulse 19////no-pulse 20////no-pulse");
    assert_hex("nonin-8", "81 0a 5e 00  83 7f 7f 08  80 48 62 08",
               "/94/138//ok ////no-patient ////no-patient");
}

TEST(text_takes_any_padding_and_line_end_but_not_a_cut_line)
{
    assert_text(
        "nonin-ascii",
        "NONIN\r\nSPO2= 98 HR= 61\r\n12:00:01 SPO2=097 HR=104 F\nSPO2=--- HR=---*\rSPO2=96 HR=7",
        "/98/61//ok /97/104//ok ////no-pulse");
    assert_text("max3010x",
                "red=9000, ir=9900, HR=-999, HRvalid=0, SPO2=88, SPO2Valid=0\r\n"
                "red=9000, ir=9900, HR=75, HRvalid=1, SPO2=99, SPO2Valid=1\r\n"
                "IR=812, BPM=0.00, Avg BPM=70 No finger?\r\n",
                "////ok /99/75//ok ////no-patient");
    assert_text("rate_hz = 1\n[packet a]\ntext = {spo2:3}{hr:3} {pi:4}\n",
                " 97105  1.5\n100 60 12.5\n", "/97/105/1.5/ok /100/60/12.5/ok");
}

static const char HEADED[] =
    "rate_hz = 1\n[packet a]\nbytes = a5 ??*3\npleth = b1\nspo2 = b2\nhr = b3\n";

TEST(a_frame_that_lost_a_byte_gives_no_false_value)
{
    assert_hex(HEADED, "a5 01 61 48  a5 61 48  a5 03 61 48  a5 04 61 48",
               "1/97/72//ok 3/97/72//ok 4/97/72//ok");
    assert_hex(HEADED, "a5 01 61 a5  a5 a5 61 a5  a5 03 61 a5",
               "1/97/165//ok 165/97/165//ok 3/97/165//ok");
}

TEST(a_sync_bit_frame_that_gained_a_byte_gives_no_false_value)
{
    assert_hex("contec-legacy", "85 01 03 48 61  85 02 03 48 1d 61  85 03 03 48 61",
               "1/97/72//ok 3/97/72//ok");
    assert_hex("nonin-8", "80 48 61 00  80 81 49 61 00  80 4a 61 00", "/97/72//ok /97/74//ok");
}

static size_t push_hex(struct decoder *decoder, double time_s, const char *hex)
{
    struct buffer bytes = {0};
    assert_true(text_parse_hex(hex, &bytes));
    decoder_push(decoder, time_s, (const uint8_t *)bytes.data, NULL, bytes.size);
    buffer_free(&bytes);
    return decoder_counts(decoder).samples;
}

TEST(a_live_waveform_waits_one_byte_and_keeps_its_times)
{
    struct profile *profile = profile_of("bci");
    struct samples rows = {0};
    struct decoder *decoder = decoder_new(profile, (struct decoder_sink){keep_sample, NULL, &rows});
    assert_int_equal(push_hex(decoder, 1.01, "85 01 03 48 61  85 02 03 48 61"), 1);
    assert_int_equal(push_hex(decoder, 1.02, "85 03 03 48 1d"), 2);
    assert_int_equal(push_hex(decoder, 1.03, "61  85 04 03 48 61"), 2);
    assert_int_equal(push_hex(decoder, 9, "85"), 3);
    FOR_EACH (row, &rows) {
        assert_near(row->spo2, 97, 1e-9);
        assert_near(row->time_s, 0.99 + row->pleth / 100, 1e-9);
    }
    decoder_free(decoder);
    free(rows.items);
    profile_free(profile);
}

TEST(a_live_reading_does_not_wait)
{
    struct profile *profile = profile_of("nonin-8");
    struct decoder *decoder = decoder_new(profile, (struct decoder_sink){0});
    assert_int_equal(push_hex(decoder, 1, "80 48 61 00"), 1);
    assert_int_equal(push_hex(decoder, 2, "80 48 1d 61 00"), 1);
    assert_int_equal(push_hex(decoder, 3, "80 48 61 00"), 2);
    decoder_free(decoder);
    profile_free(profile);
}

TEST(a_nonin_line_that_lost_or_gained_a_digit_is_rejected)
{
    assert_text("nonin-ascii",
                "SPO2= 9 HR= 72\nSPO2=097 HR=12 F\n10:11:12 SPO2=10 HR=128*\nSPO2= 97 HR= 752\n"
                "SPO2= 97 HR=128B\n1 May 10:11 SPO2=096 HR=070 F*\n",
                "/97/128//ok /96/70//ok");
}

TEST(noise_gives_next_to_no_rows)
{
    struct profile *profile = profile_of("contec-legacy");
    struct random random = {5};
    struct buffer noise = {0};
    while (noise.size < 100000)
        buffer_add_byte(&noise, (int)random_below(&random, 256));
    struct samples samples = decode_raw(profile, &noise, 64, 1);
    assert_in_range(samples.count, 0, 8); /* taken singly, 3000 frames would fit */
    free(samples.items);
    buffer_free(&noise);
    profile_free(profile);
}

static const char MARKED[] = "rate_hz = 1\n[packet s]\nbytes = f9 ??\nspo2 = b1\n[packet i]\n"
                             "bytes = fb ??\nno_patient = b1 is 2\n[packet w]\nbytes = 00..f7\n"
                             "pleth = b0\n";

TEST(a_reading_that_is_not_renewed_expires)
{
    assert_hex(MARKED, "f9 61 01 02 03 04 05",
               "1/97///ok 2/97///ok 3/97///ok 4/97///ok 5////no-pulse");
}

TEST(the_status_goes_on_when_the_waveform_stops)
{
    assert_hex(MARKED, "f9 61 01  f9 00 fb 02  f9 00 fb 02  f9 00 fb 02  f9 00 fb 00 02",
               "1/97///ok ////no-patient ////no-patient 2////no-pulse");
}

TEST(checksums_give_their_catalogue_values)
{
    static const struct {
        const char *name;
        unsigned of_digits;
    } CASES[] = {
        {"sum8", 0xDD},
        {"negated-sum8", 0x23},
        {"xor8", 0x31},
        {"crc8-smbus", 0xF4},
        {"crc8-maxim", 0xA1},
        {"crc8-sae-j1850", 0x4B},
        {"crc8-itu", 0xA1},
        {"crc8-rohc", 0xD0},
        {"crc8-autosar", 0xDF},
        {"crc8-nrsc5", 0xF7},
        {"crc8-cdma2000", 0xDA},
        {"crc8-dvb-s2", 0xBC},
        {"crc16-modbus", 0x4B37},
        {"crc16-ccitt-false", 0x29B1},
        {"crc16-xmodem", 0x31C3},
        {"crc16-arc", 0xBB3D},
        {"crc16-kermit", 0x2189},
        {"crc16-x25", 0x906E},
        {"crc16-mcrf4xx", 0x6F91},
        {"crc16-aug-ccitt", 0xE5CC},
        {"crc16-genibus", 0xD64E},
        {"crc16-usb", 0xB4C8},
        {"crc16-maxim", 0x44C2},
        {"crc16-buypass", 0xFEE8},
        {"crc16-dnp", 0xEA82},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_int_equal(checksum_compute(checksum_find(CASES[i].name), (uint8_t *)"123456789", 9),
                         CASES[i].of_digits);
    assert_int_equal(checksum_compute(checksum_find("chipox"), (uint8_t[]){0x7f, 0x88, 0}, 3),
                     0x9707);
}

TEST(mistakes_are_refused_with_their_line)
{
    static const char *const CASES[][2] = {
        {"bytes = a5 zz\nspo2 = b1", "test.ini:6: bytes: 'zz' is no byte pattern"},
        {"bytes = a5 ??*2000\nspo2 = b1", "1024 bytes at most"},
        {"bytes = a5 ??\nspo2 = b2", "test.ini:7: spo2: b2 lies outside the frame"},
        {"bytes = a5 ??\nspo2 = b1[0-6]", "the highest first"},
        {"bytes = a5 ??\nspo2 = b1, nine 5", "'nine' is no option"},
        {"bytes = a5 ??\nspo2 = b1, times 0", "will not do as a scale"},
        {"bytes = a5 ??\nspo2 = b1@3", "there is no slot 3"},
        {"bytes = a5 ??\nspo2 = b1\nsp02 = b0", "test.ini:8: unknown or repeated key 'sp02'"},
        {"bytes = a5 ??\nspo2 = b1\nspo2 = b0", "test.ini:8: unknown or repeated key 'spo2'"},
        {"bytes = a5 ??\nspo2 = b1\nchecksum = md5", "'md5' is not one of: none, sum8"},
        {"bytes = a5 ??\nspo2 = b1\npoor = b0 is", "expected a code"},
        {"bytes = a5 ??\nspo2 = b1\nslots = 4", "'slots' goes with"},
        {"bytes = a5 ??*5\nhr = b1 b2 b3 b4 b5", "32 bits at most"},
        {"bytes = a5 ??*3\npleth = b1\nrepeat = 4", "run past the frame"},
        {"bytes = a5 ...\nspo2 = b1", "needs 'length'"},
        {"bytes = a5 ??", "has a waveform, spo2 or hr"},
        {"spo2 = b1", "test.ini:5: [packet a]: a packet needs either"},
        {"text = S={spo2", "never closed"},
        {"text = S={spo2:q}", "is no number"},
        {"text = S={s}\nspo2 = s, signed", "give the bits"},
        {"text = {spo2}\n[packet b]\nbytes = 01", "all 'bytes' or all 'text'"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        struct error error = {""};
        char *text = text_format("rate_hz = 1\n[packet a]\n%s\n", CASES[i][0]);
        assert_null(parse_stream(text, &error));
        assert_contains(error.text, CASES[i][1]);
        free(text);
    }
}

TEST(the_full_scale_leaves_out_markers_and_reserved_codes)
{
    struct profile *profile =
        profile_of("rate_hz = 50\n[packet w]\nbytes = 00..f7\npleth = b0, none 0\n");
    assert_near(profile->pleth_low, 1, 0);
    assert_near(profile->pleth_high, 0xf7, 0);
    profile_free(profile);
}

TEST(the_eloks_has_limits_and_no_format)
{
    struct profile *profile = profile_of("eloks-01");
    assert_null(profile->format);
    assert_int_equal(profile->line.baud, 0);
    assert_near(limit_at(limits_find(&profile->limits, "spo2", 80), 80), 2, 0);
    assert_near(limit_at(limits_find(&profile->limits, "spo2", 79), 79), 3, 0);
    assert_near(limit_at(limits_find(&profile->limits, "hr", 100), 100), 3, 0);
    assert_null(limits_find(&profile->limits, "spo2", 49));
    profile_free(profile);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(five_byte_devices),
        cmocka_unit_test(contec_v7_gathers_top_bits_and_distrusts_a_search),
        cmocka_unit_test(a_parity_error_spoils_its_frame_however_the_bytes_are_split),
        cmocka_unit_test(nonin_status_bits),
        cmocka_unit_test(nonin_spot_checks),
        cmocka_unit_test(nonin_reads_slots_only_within_a_complete_round),
        cmocka_unit_test(text_takes_any_padding_and_line_end_but_not_a_cut_line),
        cmocka_unit_test(a_frame_that_lost_a_byte_gives_no_false_value),
        cmocka_unit_test(a_sync_bit_frame_that_gained_a_byte_gives_no_false_value),
        cmocka_unit_test(a_live_waveform_waits_one_byte_and_keeps_its_times),
        cmocka_unit_test(a_live_reading_does_not_wait),
        cmocka_unit_test(a_nonin_line_that_lost_or_gained_a_digit_is_rejected),
        cmocka_unit_test(noise_gives_next_to_no_rows),
        cmocka_unit_test(a_reading_that_is_not_renewed_expires),
        cmocka_unit_test(the_status_goes_on_when_the_waveform_stops),
        cmocka_unit_test(checksums_give_their_catalogue_values),
        cmocka_unit_test(mistakes_are_refused_with_their_line),
        cmocka_unit_test(the_full_scale_leaves_out_markers_and_reserved_codes),
        cmocka_unit_test(the_eloks_has_limits_and_no_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
