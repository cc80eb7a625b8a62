/* Reads back the words that a workbook's sheets have for the bench's stored names. They are listed
 * here, in both languages, because a saved workbook must open whatever the wording is today. */
#pragma once

#include "table/table.h"

/* Enough of the trend's headings to find its header. */
#define SHEET_STATUS_NAMES "state of the device|состояние прибора"
#define SHEET_TREND_NAMES SHEET_STATUS_NAMES "|время|фаза"
#define SHEET_EVENT_NAMES "event|details|событие|подробности"

/* Beside an event's words for people, its sheet has two hidden columns with what events.csv would.
 */
#define SHEET_STORED_EVENT_HEADING "stored_kind,stored_text"

/* Gives the columns of a sheet their stored names. Other tables stay as they are. */
void sheet_restore_headings(struct table *table);

/* "sensor-off" for "Sensor off" or "Датчик отключён"; any other text is returned as it is. */
const char *sheet_stored_word(const char *text);
