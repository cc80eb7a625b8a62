/* The completion script for bash. It asks the program for names, so the user's own are offered. */

#include "base/data.h"
#include "cli/commands.h"
#include "cli/help.h"

static const struct kind {
    const char *folder, *suffix;
    const char *word; /* the option that takes such a name, or the operand */
} KINDS[] = {
    {"devices", ".ini", "device"},
    {"exercises", ".ini", "exercise"},
    {"procedures", ".ini", "PROCEDURE"},
    {"curves", ".csv", "curve"},
};

static const char OPENING[] =
    "# Completion for oxibench, written by 'oxibench help --completion'.\n"
    "_oxibench() {\n"
    "    local typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local earlier=(\"${COMP_WORDS[@]:1:COMP_CWORD - 1}\") program=${COMP_WORDS[0]}\n"
    "    local options= words= kind=\n"
    "    # Bash splits --name=value into three words.\n"
    "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    [[ $typed == = ]] && typed=\n"
    "    [[ ${earlier[0]-} == --lang && ${earlier[1]-} == = ]] && unset 'earlier[1]'\n"
    "    [[ ${earlier[0]-} == --lang ]] && earlier=(\"${earlier[@]}\") &&\n"
    "        earlier=(\"${earlier[@]:2}\")\n"
    "    case \"${earlier[*]-} \" in\n";

static const char CLOSING[] =
    "    esac\n"
    "    case $before in\n"
    "    --lang) words='en ru' ;;\n"
    "    --port | --reference-port | --relay) words=$(compgen -G '/dev/tty[UAS]*[0-9]'\n"
    "        compgen -G '/dev/serial/by-id/*') ;;\n"
    "    esac\n"
    "    [[ $kind ]] && words=$(\"${program/#\\~/$HOME}\" help --names $kind 2>/dev/null)\n"
    "    [[ $typed == -* ]] && words=\"$options --lang --help --version\"\n"
    "    # Not compgen -W, which would run a $(...) in a file's name.\n"
    "    local word all\n"
    "    read -r -d '' -a all <<<\"$words\"\n"
    "    COMPREPLY=()\n"
    "    for word in \"${all[@]}\"; do\n"
    "        [[ $word == \"$typed\"* ]] && COMPREPLY+=(\"$word\")\n"
    "    done\n"
    "    return 0\n"
    "}\n"
    "complete -o default -F _oxibench oxibench\n";

void completion_print_names(const char *kind)
{
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (!text_equal(KINDS[i].folder, kind))
            continue;
        struct names names = data_list(kind, KINDS[i].suffix);
        FOR_EACH (name, &names) {
            text_make_printable(*name, "");
            puts(*name);
        }
        names_free(&names);
    }
}

static const char *folder_for(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        if (text_starts_with(word, KINDS[i].word) || text_ends_with(word, KINDS[i].word))
            return KINDS[i].folder;
    return NULL;
}

static void print_values(const struct command_option *option)
{
    if (option->argument && strchr(option->argument, '|')) {
        printf("        --%s) words='", option->name);
        for (const char *letter = option->argument; *letter; letter++)
            putchar(*letter == '|' ? ' ' : *letter);
        puts("' ;;");
    } else if (option->argument && folder_for(option->name)) {
        printf("        --%s) kind=%s ;;\n", option->name, folder_for(option->name));
    }
}

/* Each first word once. */
static void print_command_names(void)
{
    const struct command *command;
    const char *previous = "";
    for (size_t i = 0; (command = command_at(i)); i++) {
        int size = (int)strcspn(command->name, " ");
        if (strncmp(previous, command->name, (size_t)size + 1) != 0)
            printf("%.*s ", size, command->name);
        previous = command->name;
    }
}

static void print_command(const struct command *command)
{
    const struct command_option *option;
    const char *space = strchr(command->name, ' ');
    printf(*command->name ? "    '%s '*)\n" : "    *%s)\n", command->name);
    fputs("        options='", stdout);
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        printf("--%s ", option->name);
    puts("'");
    if (!*command->name || command == &COMMAND_HELP) {
        printf("        [[ ${earlier[*]-} == '%s' ]] && words='", command->name);
        print_command_names();
        puts("'");
    }
    puts("        case $before in");
    if (folder_for(command->usage))
        printf("        %s) kind=%s ;;\n", space ? space + 1 : command->name,
               folder_for(command->usage));
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        print_values(option);
    puts("        esac ;;");
}

/* After "interlab" comes a second word, from each command of that group. */
static void print_second_words(void)
{
    const struct command *command;
    for (size_t i = 0; (command = command_at(i)); i++) {
        const char *space = strchr(command->name, ' ');
        if (space)
            printf("    '%.*s ') words+='%s' ;;&\n", (int)(space - command->name), command->name,
                   space);
    }
}

void completion_print(void)
{
    const struct command *command;
    fputs(OPENING, stdout);
    print_second_words();
    for (size_t i = 1; (command = command_at(i)); i++)
        print_command(command);
    print_command(command_at(0));
    fputs(CLOSING, stdout);
}
