/* What nearly every file uses: the C library's basics, errors, memory, text and translation. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/core/buffer.h"
#include "base/core/error.h"
#include "base/core/language.h"
#include "base/core/memory.h"
#include "base/core/number.h"
#include "base/core/text.h"
