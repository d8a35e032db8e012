#include "core/media/spotting/ArdourHook.h"

#include "core/base/system/Files.h"
#include "core/media/spotting/Request.h"
#include "core/media/spotting/Script.h"

#include <nettle/base64.h>
#include <pugixml.hpp>

#include <algorithm>
#include <sstream>
#include <vector>

namespace sonomorph::spotting {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view hookTemplate =
#include "editors/ardour-hook.lua.inc"
    ;

constexpr const char* hookName = "Sonomorph";

/// The last version of Ardour whose format for storing hooks we know.
constexpr int lastKnownVersion = 9;

/// The signals that our hook subscribes to, as Ardour stores them: a bit string, highest bit first,
/// in which only LuaSignal.LuaTimerDS is set. That is bit 47 in versions 7 and 8, and bit 49 in
/// 9.8. A version with fewer signals reads only the start of the string, so an earlier 9 also finds
/// its timer there, as the third bit from the top.
std::string timerSignals(int version) {
    return version <= 8 ? "01" + std::string(47, '0') : "001" + std::string(49, '0');
}

/// Ardour pads the bit string to its own number of signals when it saves the settings.
std::string_view withoutLeadingZeros(std::string_view bits) {
    return bits.substr(std::min(bits.find('1'), bits.size()));
}

struct ArdourSettings {
    int version;
    fs::path hooksFile;
};

/// The settings of each version of Ardour that has opened a session, oldest first.
std::vector<ArdourSettings> findArdourSettings() {
    constexpr int firstVersion = 7; // the script needs Ardour 7's time types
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
std::optional<Failure> registerHook(const ArdourSettings& settings, const std::string& script) {
    const fs::path& file = settings.hooksFile;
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

    pugi::xml_node hook = hooks.append_child("LuaCallback");
    hook.append_attribute("lua") = "Lua 5.3";
    hook.append_attribute("id") = 1ULL << 62U; // clear of Ardour's ids, which count from 0
    hook.append_attribute("name") = hookName;
    hook.append_attribute("signals") = timerSignals(settings.version).c_str();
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
    // The hook runs any script in this folder, so close it to other users before installing.
    system::makePrivateFolder(exchangeFolder());
    const std::string script = hookScript();
    std::string steps;
    for (const ArdourSettings& settings : found) {
        const fs::path scripts = settings.hooksFile.parent_path() / "scripts";
        fs::create_directories(scripts);
        writeWhole(scripts / "sonomorph.lua", script);
        steps += (steps.empty() ? "Ardour " : "\nArdour ") + std::to_string(settings.version);
        if (settings.version > lastKnownVersion) {
            steps +=
                " needs one more step. Open Edit > Lua Scripts > Script Manager > Action "
                "Hooks,\nand remove Sonomorph if it is there. Then press New Hook and Refresh, "
                "choose Sonomorph,\nand press Add.";
        } else if (std::optional<Failure> failure = registerHook(settings, script)) {
            return *std::move(failure);
        } else {
            steps += " is ready. If it is open now, restart it once.";
        }
    }
    return steps;
}

HookState ardourHookState() {
    const std::vector<ArdourSettings> found = findArdourSettings();
    pugi::xml_document document;
    if (found.empty() || !document.load_file(found.back().hooksFile.c_str())) {
        return HookState::Absent;
    }
    const pugi::xml_node hook = document.child("UIScripts")
                                    .child("ActionHooks")
                                    .find_child_by_attribute("LuaCallback", "name", hookName);
    if (!hook) {
        return HookState::Absent;
    }
    const int version = found.back().version;
    const bool hasTimer = withoutLeadingZeros(hook.attribute("signals").value()) ==
                          withoutLeadingZeros(timerSignals(version));
    return hasTimer || version > lastKnownVersion ? HookState::Present : HookState::Outdated;
}

} // namespace sonomorph::spotting
