#include "metrology/procedure/procedure.h"
#include "targets.h"

static bool read_procedure(const char *path, struct error *error)
{
    struct procedure *procedure = procedure_load(path, error);
    if (!procedure)
        return false;
    procedure_free(procedure);
    return true;
}

void fuzz_procedure(const uint8_t *data, size_t size)
{
    as_file(data, size, read_procedure);
}
