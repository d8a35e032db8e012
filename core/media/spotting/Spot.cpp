#include "core/media/spotting/Spot.h"

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Printable.h"
#include "core/media/spotting/Ardour.h"
#include "core/media/spotting/ArdourHook.h"
#include "core/media/spotting/Reaper.h"

#include <stdexcept>
#include <vector>

namespace sonomorph::spotting {

std::optional<Failure> spot(const Destination& destination,
                            std::span<const std::filesystem::path> files,
                            const std::stop_token& stop) {
    if (files.empty()) {
        return Failure{"there is nothing to spot; choose a sound"};
    }
    try {
        std::vector<std::filesystem::path> absolute;
        for (const std::filesystem::path& file : files) {
            if (!system::isReadable(file)) {
                return Failure{"cannot read " + text::printable(file.string()) +
                               "; check that it is a sound file and that its drive is there"};
            }
            absolute.push_back(system::isAbsolute(file) ? file : system::absolutePath(file));
        }
        return destination.editor == Editor::Ardour
                   ? spotToArdour(absolute, stop)
                   : spotToReaper(destination.program, absolute, stop);
    } catch (const std::runtime_error& error) {
        return Failure{std::string("cannot leave a request for the editor: ") + error.what()};
    }
}

Result<std::string> prepare(Editor editor) {
    if (editor == Editor::Reaper) {
        return std::string("REAPER needs nothing installed.\n"
                           "If its program is not on PATH as 'reaper', say where it is.");
    }
    try {
        return installArdourHook();
    } catch (const std::runtime_error& error) {
        return Failure{std::string("cannot prepare Ardour: ") + error.what()};
    }
}

} // namespace sonomorph::spotting
