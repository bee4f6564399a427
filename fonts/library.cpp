#include "fonts/library.hpp"

#include "fonts/loader.hpp"
#include "fonts/path/font_path.hpp"
#include "fonts/path/fontconfig.hpp"
#include "os/bundle.hpp"
#include "os/log.hpp"

#include <unistd.h>

namespace fonts {
namespace {

FontPath read_default_path(std::vector<std::string> elements)
{
    const bool chosen_by_user = !elements.empty();
    if (!chosen_by_user)
        elements = system_font_path();
    std::erase(elements, built_ins_element);
    elements.emplace_back(built_ins_element);
    return FontPath::lenient(elements, chosen_by_user);
}

bool has_basic_fonts(const std::string& directory)
{
    return ::access((directory + "/6x13.pcf.gz").c_str(), R_OK) == 0 &&
           ::access((directory + "/fonts.dir").c_str(), R_OK) == 0;
}

/// Returns where Fedora or Alpine has the basic fonts, or else the portable archive's own copy.
std::string other_basic_fonts()
{
    for (const char* directory : {"/usr/share/X11/fonts/misc", "/usr/share/fonts/misc"})
        if (has_basic_fonts(directory))
            return directory;
    return os::bundle.data_directory + "/fonts";
}

bool names_a_family(std::string_view name)
{
    const auto xlfd = Xlfd::parse(Xlfd::without_subset(name));
    return xlfd && (*xlfd)[Xlfd::family].find_first_not_of("*?") != std::string::npos;
}

} // namespace

std::vector<std::string> system_font_path()
{
    std::vector<std::string> elements;
    for (const char* directory :
         {"misc", "cyrillic", "100dpi/:unscaled", "75dpi/:unscaled", "Type1", "100dpi", "75dpi"})
        elements.push_back(std::string{"/usr/share/fonts/X11/"} + directory);
    if (!os::bundle.data_directory.empty() && !has_basic_fonts(elements.front()))
        elements.insert(elements.begin() + 1, other_basic_fonts());
    return elements;
}

struct Library::State {
    /// The default path is read when it is first needed: many servers end without having opened a font.
    const FontPath& path()
    {
        if (!current_path)
            current_path = read_default_path(default_path);
        return *current_path;
    }

    /// Where to look for a name that the path lacks. Starting fontconfig is slow, so only a family's name does it.
    std::span<const Index> fallback_for(std::string_view name)
    {
        if (!names_a_family(name) || !path().contains(built_ins_element) || path().contains(fontconfig_element))
            return {};
        if (!fallback)
            fallback = fontconfig_index();
        return {&*fallback, 1};
    }

    std::shared_ptr<const Font> built_in(Source::Format format, std::shared_ptr<const Font>& kept)
    {
        if (!kept)
            kept = loader.load_bitmap({format});
        return kept;
    }

    std::vector<std::string> default_path;
    std::optional<FontPath> current_path;
    std::optional<Index> fallback;
    int resolution = 100;
    Loader loader;
    std::shared_ptr<const Font> fixed;
    std::shared_ptr<const Font> cursor;
};

Library::Library(std::vector<std::string> default_path) : state_{std::make_unique<State>()}
{
    state_->default_path = std::move(default_path);
}

Library::Library(Library&&) noexcept = default;
Library& Library::operator=(Library&&) noexcept = default;
Library::~Library() = default;

std::vector<std::string> Library::path() const
{
    return state_->path().elements();
}

void Library::set_path(std::span<const std::string> path, const std::function<void()>& between)
{
    if (path.empty())
        state_->current_path.reset();
    else
        state_->current_path = FontPath::strict(path, between);
    state_->fallback.reset();
    state_->loader.forget();
}

void Library::set_screen_resolution(int dots_per_inch)
{
    // Bitmap fonts are drawn for these two.
    state_->resolution = dots_per_inch < 88 ? 75 : 100;
}

std::shared_ptr<const Font> Library::open(std::string_view name)
{
    try {
        auto match = Search{state_->path().indexes(), state_->resolution}.find(name);
        if (!match)
            match = Search{state_->fallback_for(name), state_->resolution}.find(name);
        if (match)
            return state_->loader.load(*match);
    } catch (const std::runtime_error& error) {
        os::log::warning("cannot open font \"{}\": {}", name.substr(0, longest_name), error.what());
    }
    return nullptr;
}

std::vector<std::string> Library::list(std::string_view pattern, std::size_t limit)
{
    std::vector<std::string> names;
    try {
        Search{state_->path().indexes(), state_->resolution}.list(pattern, limit, names);
        if (names.empty() && limit > 0)
            Search{state_->fallback_for(pattern), state_->resolution}.list(pattern, limit, names);
    } catch (const std::runtime_error& error) {
        os::log::warning("the list of fonts \"{}\" is cut short: {}", pattern.substr(0, longest_name), error.what());
    }
    return names;
}

std::shared_ptr<const Font> Library::default_font()
{
    return state_->built_in(Source::Format::built_in_fixed, state_->fixed);
}

std::shared_ptr<const Font> Library::cursor_font()
{
    return state_->built_in(Source::Format::built_in_cursor, state_->cursor);
}

} // namespace fonts
