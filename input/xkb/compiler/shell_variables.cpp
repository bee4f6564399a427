#include "input/xkb/compiler/shell_variables.hpp"

#include "os/log.hpp"
#include "os/text.hpp"

namespace input::xkb {
namespace {

/// The limit keeps `A=$A$A` from doubling a value until memory runs out.
constexpr std::size_t longest_shell_value = 1 << 16;

/// Returns the variable name that the text starts with, which may be empty.
std::string_view leading_name(std::string_view text)
{
    const auto end = std::ranges::find_if(text, [](unsigned char next) { return !std::isalnum(next) && next != '_'; });
    return text.substr(0, end - text.begin());
}

bool starts_with_assignment(std::string_view text)
{
    const std::string_view name = leading_name(text);
    return !name.empty() && text.substr(name.size()).starts_with('=');
}

class ShellReader {
public:
    ShellReader(std::string_view text, std::string_view file_name) : file_{std::string{file_name}, std::string{text}} {}

    ShellVariables read()
    {
        while (!rest_.empty() || next_line()) {
            try {
                statement();
            } catch (const os::BadFile& failure) {
                os::log::warning("{}", failure.what());
            }
        }
        return std::move(variables_);
    }

private:
    bool next_line()
    {
        rest_ = file_.next_line().value_or("");
        return !rest_.empty();
    }

    /// Gives up on the rest of the line.
    [[noreturn]] void fail(std::string_view reason)
    {
        rest_ = {};
        throw file_.error(reason);
    }

    bool accept(std::string_view text)
    {
        const bool is_next = rest_.starts_with(text);
        rest_.remove_prefix(is_next ? text.size() : 0);
        return is_next;
    }

    char take()
    {
        const char next = rest_.front();
        rest_.remove_prefix(1);
        return next;
    }

    std::string take_name()
    {
        std::string name{leading_name(rest_)};
        rest_.remove_prefix(name.size());
        return name;
    }

    /// Skips blanks and a comment, and returns whether there were any blanks.
    bool skip_blanks()
    {
        const std::size_t before = rest_.size();
        rest_ = os::trimmed(rest_);
        const bool had_blanks = rest_.size() != before;
        if (rest_ == "\\")
            next_line();
        if (rest_.starts_with('#'))
            rest_ = {};
        return had_blanks;
    }

    bool is_at_end_of_statement() const { return rest_.empty() || rest_.starts_with(';') || rest_.starts_with("&&"); }

    void statement()
    {
        std::string command;
        for (skip_blanks(); !is_at_end_of_statement(); skip_blanks()) {
            const std::string name = take_name();
            const bool is_spaced = skip_blanks();
            if (!name.empty() && accept("=")) {
                // After `A= `, another assignment means that the value is empty.
                const bool is_empty =
                    !is_spaced && rest_.find_first_of(" \t") == 0 && skip_blanks() && starts_with_assignment(rest_);
                if (is_spaced)
                    skip_blanks();
                variables_[name] = is_empty ? "" : value();
            } else if (command.empty() && (name == "export" || name == "readonly" || name == "unset")) {
                command = name;
            } else if (command.empty() || name.empty()) {
                fail("expected NAME=\"VALUE\"; the rest of the line is ignored");
            } else if (command == "unset") {
                variables_.erase(name);
            }
        }
        if (!accept(";"))
            accept("&&");
    }

    std::string value()
    {
        std::string text;
        while (!is_at_end_of_statement()) {
            const char next = take();
            if (next == ' ' || next == '\t') {
                skip_blanks();
                if (!text.ends_with(',') || starts_with_assignment(rest_))
                    break;
            } else if (next == '"' || next == '\'') {
                append_quoted(text, next);
            } else if (next == '\\' && rest_.empty()) {
                next_line();
            } else if (next == '\\') {
                text += take();
            } else {
                append_expanded(text, next);
            }
        }
        return text;
    }

    void append_quoted(std::string& text, char quote)
    {
        while (!accept({&quote, 1})) {
            if (rest_.empty() || (rest_ == "\\" && quote == '"')) {
                text += rest_.empty() ? "\n" : "";
                continue_quote();
            } else if (quote == '\'' || (rest_.substr(1, 1).find_first_of("$`\"\\") == 0 && accept("\\"))) {
                text += take();
            } else {
                append_expanded(text, take());
            }
        }
    }

    /// A quote goes on in the next line, unless that is an assignment: then its end was forgotten.
    void continue_quote()
    {
        const os::BadFile unclosed = file_.error("a quote is not closed; the value is ignored");
        if (!next_line() || starts_with_assignment(rest_))
            throw os::BadFile{unclosed};
    }

    void append_expanded(std::string& text, char next)
    {
        if (next != '$' && next != '`') {
            text += next;
            return;
        }
        const bool is_braced = accept("{");
        const std::string name = take_name();
        if (next == '`' || name.empty() || (is_braced && !accept("}")))
            fail("only $NAME and ${NAME} are expanded; the rest of the line is ignored");
        if (const auto found = variables_.find(name); found != variables_.end())
            text += found->second;
        if (text.size() > longest_shell_value)
            fail("the value is too long; the rest of the line is ignored");
    }

    os::TextFile file_;
    /// What is left of the current line.
    std::string_view rest_;
    ShellVariables variables_;
};

} // namespace

ShellVariables read_shell_variables(std::string_view text, std::string_view file_name)
{
    return ShellReader{text, file_name}.read();
}

} // namespace input::xkb
