#include "core/spotting/ArdourHook.h"

#include "core/spotting/Request.h"
#include "core/spotting/Script.h"
#include "core/system/Files.h"

#include <nettle/base64.h>
#include <pugixml.hpp>

#include <sstream>
#include <vector>

namespace sonomorph::spotting {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view hookTemplate =
#include "editors/ardour-hook.lua.inc"
    ;

constexpr const char* hookName = "Sonomorph";

/// Up to this version of Ardour, we know how its settings hold a hook.
constexpr int lastKnownVersion = 8;

struct ArdourSettings {
    int version;
    fs::path hooksFile;
};

/// Of each version that has opened a session, oldest first.
std::vector<ArdourSettings> findArdourSettings() {
    constexpr int firstVersion = 7; // the script uses its types of time
    constexpr int lastVersion = 20;
    std::vector<ArdourSettings> found;
    for (int version = firstVersion; version <= lastVersion; ++version) {
        const fs::path file =
            system::userSettingsFolder() / ("ardour" + std::to_string(version)) / "ui_scripts";
        if (system::stampOf(file)) {
            found.push_back({version, file});
        }
    }
    return found;
}

std::string hookScript() {
    constexpr std::string_view placeholder = "REQUEST_PATH";
    return std::string(hookTemplate)
        .replace(hookTemplate.find(placeholder), placeholder.size(),
                 luaString(Request::scriptPath(Editor::Ardour).string()));
}

/// The hook as Ardour stores it: Lua that sets its name, source, factory and arguments, in Base64.
/// Ardour writes the factory as byte code, but also reads it as text.
std::string storedHook(const std::string& script) {
    const std::string factory = "local function ardour() end\n" + script + "return factory()\n";
    const std::string state = "s = { n = " + luaString(hookName) + ", s = " + luaString(script) +
                              ", f = " + luaString(factory) + ", a = {} }";
    std::string encoded(BASE64_ENCODE_RAW_LENGTH(state.size()), '\0');
    base64_encode_raw(encoded.data(), state.size(),
                      reinterpret_cast<const std::uint8_t*>(state.data()));
    return encoded;
}

/// Adds or renews our hook, and leaves the user's other scripts as they are.
std::optional<Failure> registerHook(const fs::path& file, const std::string& script) {
    pugi::xml_document document;
    if (!document.load_file(file.c_str(), pugi::parse_full) || !document.child("UIScripts")) {
        return Failure{"cannot read " + file.string() +
                       ", and left it alone; add the hook Sonomorph in Ardour, under Edit > Lua "
                       "Scripts > Script Manager > Action Hooks"};
    }
    pugi::xml_node root = document.child("UIScripts");
    pugi::xml_node hooks = root.child("ActionHooks");
    if (!hooks) {
        hooks = root.append_child("ActionHooks");
    }
    hooks.remove_child(hooks.find_child_by_attribute("LuaCallback", "name", hookName));

    constexpr std::size_t timerSignal = 47; // LuaSignal.LuaTimerDS, as a place in a row of bits
    pugi::xml_node hook = hooks.append_child("LuaCallback");
    hook.append_attribute("lua") = "Lua 5.3";
    hook.append_attribute("id") = 1ULL << 62U; // Ardour counts its own up from 0
    hook.append_attribute("name") = hookName;
    hook.append_attribute("signals") = ("01" + std::string(timerSignal, '0')).c_str();
    hook.text() = storedHook(script).c_str();

    std::ostringstream bytes;
    document.save(bytes, "  ");
    const fs::path backup = file.string() + ".before-sonomorph";
    fs::copy_file(file, backup, fs::copy_options::skip_existing);
    system::flushToDisk(backup);
    writeWhole(fs::canonical(file), bytes.str());
    return std::nullopt;
}

} // namespace

Result<std::string> installArdourHook() {
    const std::vector<ArdourSettings> found = findArdourSettings();
    if (found.empty()) {
        return Failure{"found no settings of Ardour 7 or later in " +
                       system::userSettingsFolder().string() +
                       "; open a session in Ardour once, and prepare it again"};
    }
    // The hook runs what it finds there, so the folder is closed to others before it looks.
    system::makePrivateFolder(exchangeFolder());
    const std::string script = hookScript();
    std::string steps;
    for (const auto& [version, hooksFile] : found) {
        const fs::path scripts = hooksFile.parent_path() / "scripts";
        fs::create_directories(scripts);
        writeWhole(scripts / "sonomorph.lua", script);
        steps += (steps.empty() ? "Ardour " : "\nArdour ") + std::to_string(version);
        if (version > lastKnownVersion) {
            steps += " needs one more step. Open Edit > Lua Scripts > Script Manager > Action "
                     "Hooks,\npress New Hook and Refresh, choose Sonomorph, and press Add.";
        } else if (std::optional<Failure> failure = registerHook(hooksFile, script)) {
            return *std::move(failure);
        } else {
            steps += " is ready. If it is open now, restart it once.";
        }
    }
    return steps;
}

bool hasArdourHook() {
    const std::vector<ArdourSettings> found = findArdourSettings();
    pugi::xml_document document;
    return !found.empty() && document.load_file(found.back().hooksFile.c_str()) &&
           !document.child("UIScripts")
                .child("ActionHooks")
                .find_child_by_attribute("LuaCallback", "name", hookName)
                .empty();
}

} // namespace sonomorph::spotting
