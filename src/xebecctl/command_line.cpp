#include "src/xebecctl/command_line.hpp"

#include "os/text.hpp"
#include "src/xebecctl/commands.hpp"

#include <csignal>

#include <fmt/core.h>

namespace xebecctl {
namespace {

constexpr std::string_view help = R"(usage: xebecctl COMMAND [OPTION...]

  list                    list this user's servers, and how to connect to each
  screenshot FILE         save the screen as PNG; - is standard output
      --window ID         only what shows where this window is
  resize WxH              give the screen this size, with one monitor
  wait-still              return once nothing has been drawn for a while
      --for SECONDS       for this long (0.5)
      --timeout SECONDS   give up after this long, with status 3 (30)
      --area WxH+X+Y      watch only this part of the screen

  --display :N            the server to use (DISPLAY, or else this user's only server)
  --json                  for list and wait-still, print the result as JSON
  --help, --version

The status is 1 if the command fails, and 2 if it is mistyped.
)";

constexpr int status_of_usage_error = 2;
constexpr int status_of_timeout = 3;

class UsageError : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Holds the arguments that have not been taken yet.
class Arguments {
public:
    explicit Arguments(std::span<const char* const> words)
    {
        for (auto word = words.begin(); word != words.end(); ++word) {
            const std::string text = *word;
            if (!text.starts_with("--"))
                operands_.push_back(text);
            else if (const std::size_t equals = text.find('='); equals != std::string::npos)
                options_[text.substr(0, equals)] = text.substr(equals + 1);
            else if (text == "--json" || text == "--help" || text == "--version" || word + 1 == words.end())
                options_[text] = "";
            else
                options_[text] = *++word;
        }
    }

    std::optional<std::string> take(const std::string& option)
    {
        auto entry = options_.extract(option);
        return entry ? std::optional{entry.mapped()} : std::nullopt;
    }

    std::string take_operand(std::string_view what)
    {
        if (operands_.empty())
            throw UsageError{fmt::format("expected {}", what)};
        std::string operand = std::move(operands_.front());
        operands_.erase(operands_.begin());
        return operand;
    }

    void require_no_more() const
    {
        if (!options_.empty() || !operands_.empty())
            throw UsageError{
                fmt::format("unexpected {}", options_.empty() ? operands_.front() : options_.begin()->first)};
    }

private:
    std::vector<std::string> operands_;
    std::map<std::string, std::string> options_;
};

/// Reads numbers with the given letters between them, as "x++" has for WxH+X+Y. The first two are not zero.
std::vector<int> read_geometry(std::string_view text, std::string_view separators, std::string_view form)
{
    std::vector<int> numbers;
    for (std::string_view rest = text; numbers.size() <= separators.size();) {
        const bool is_last = numbers.size() == separators.size();
        const std::size_t end = is_last ? rest.size() : rest.find(separators[numbers.size()]);
        const auto number = os::to_integer<std::int16_t>(rest.substr(0, end));
        if (end == std::string_view::npos || !number || *number < (numbers.size() < 2 ? 1 : 0))
            throw UsageError{fmt::format("\"{}\": expected {}", text, form)};
        numbers.push_back(*number);
        rest.remove_prefix(is_last ? end : end + 1);
    }
    return numbers;
}

Seconds take_seconds(Arguments& arguments, const std::string& option, const std::string& usual)
{
    const std::string text = arguments.take(option).value_or(usual);
    double seconds = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
    const bool is_in_range = seconds > 0 && seconds <= 1e6;
    if (error != std::errc{} || end != text.data() + text.size() || !is_in_range)
        throw UsageError{fmt::format("{} \"{}\": expected a number of seconds, such as 0.5", option, text)};
    return Seconds{seconds};
}

std::optional<xcb_window_t> take_window(Arguments& arguments)
{
    const auto text = arguments.take("--window");
    if (!text)
        return std::nullopt;
    const auto id = text->starts_with("0x") ? os::to_integer<xcb_window_t>(text->substr(2), 16)
                                            : os::to_integer<xcb_window_t>(*text);
    if (!id)
        throw UsageError{fmt::format("--window \"{}\": expected an ID, such as 0x400007", *text)};
    return id;
}

int run_wait_still(Arguments& arguments, const auto& connect)
{
    Stillness wanted{take_seconds(arguments, "--for", "0.5"), take_seconds(arguments, "--timeout", "30")};
    if (wanted.duration > wanted.timeout)
        throw UsageError{"--for is longer than --timeout"};
    if (const auto area = arguments.take("--area")) {
        const auto numbers = read_geometry(*area, "x++", "WxH+X+Y, such as 200x100+0+50");
        wanted.area = render::Box::at({numbers[2], numbers[3]}, {numbers[0], numbers[1]});
    }
    const bool prints_json = arguments.take("--json").has_value();
    const auto [is_still, waited, last] = wait_still(connect(), wanted);
    const std::string place = fmt::format("{}x{}+{}+{}", last.width(), last.height(), last.x1, last.y1);
    if (prints_json)
        fmt::print("{{\"still\": {}, \"seconds\": {:.3f}, \"last_drawn\": {}}}\n", is_still, waited.count(),
                   last.empty() ? "null" : '"' + place + '"');
    if (!is_still)
        fmt::print(stderr, "xebecctl: the screen is not still after {} s; the last drawing was at {}\n",
                   wanted.timeout.count(), place);
    return is_still ? EXIT_SUCCESS : status_of_timeout;
}

int run_command(Arguments& arguments)
{
    if (const bool wants_help = arguments.take("--help").has_value(); wants_help || arguments.take("--version")) {
        fmt::print("{}", wants_help ? help : "xebecctl " XEBEC_VERSION "\n");
        return EXIT_SUCCESS;
    }
    const auto connect = [&] {
        const auto display = arguments.take("--display");
        arguments.require_no_more();
        return Display{display};
    };
    const std::string command = arguments.take_operand("a command");
    if (command == "list") {
        const bool prints_json = arguments.take("--json").has_value();
        arguments.require_no_more();
        fmt::print("{}", prints_json ? as_json(find_servers()) : as_text(find_servers()));
    } else if (command == "screenshot") {
        const std::string file = arguments.take_operand("the name of a file");
        const auto window = take_window(arguments);
        save_screenshot(connect(), window, file);
    } else if (command == "resize") {
        constexpr std::string_view form = "WxH, such as 1280x720";
        const auto sides = read_geometry(arguments.take_operand(form), "x", form);
        resize(connect(), {sides[0], sides[1]});
    } else if (command == "wait-still") {
        return run_wait_still(arguments, connect);
    } else {
        throw UsageError{fmt::format("unknown command {}", command)};
    }
    return EXIT_SUCCESS;
}

} // namespace

int run(int argc, const char* const* argv)
{
    std::signal(SIGPIPE, SIG_IGN);
    try {
        Arguments arguments{std::span{argv, static_cast<std::size_t>(argc)}.subspan(argc > 0 ? 1 : 0)};
        return run_command(arguments);
    } catch (const UsageError& failure) {
        fmt::print(stderr, "xebecctl: {} (see xebecctl --help)\n", failure.what());
        return status_of_usage_error;
    } catch (const std::exception& failure) {
        fmt::print(stderr, "xebecctl: {}\n", failure.what());
        return EXIT_FAILURE;
    }
}

} // namespace xebecctl
