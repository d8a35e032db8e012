#include "db/store/sounds/Duplicates.h"

#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Numbers.h"

namespace sonomorph::cli {
namespace {

Json groupJson(const std::vector<db::Copy>& group) {
    Json paths = Json::array();
    Json files = Json::array();
    for (const db::Copy& copy : group) {
        paths.append(system::textOf(copy.path));
        files.append(Json::object()
                         .addPath(copy.path)
                         .add("format", copy.format.name)
                         .add("sample_rate", copy.format.sampleRateHz)
                         .add("channels", copy.format.channels)
                         .add("duration_s", copy.durationS)
                         .add("size_bytes", copy.sizeBytes)
                         .add("offline", copy.presence == db::Presence::Offline));
    }
    return Json::object().add("paths", paths).add("files", files);
}

ExitCode printDuplicates(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    const std::vector<std::vector<db::Copy>> groups = library.read(db::listDuplicates);
    if (groups.empty()) {
        printWarning("no recording is in the library twice");
    } else if (arguments.json()) {
        for (const std::vector<db::Copy>& group : groups) {
            printJson(groupJson(group));
        }
    } else {
        TextTable table({"group", "seconds", "rate", "channels", "format", "path"});
        for (std::size_t place = 0; place < groups.size(); ++place) {
            for (const db::Copy& copy : groups[place]) {
                table.addRow({std::to_string(place + 1), text::formatFixed(copy.durationS, 2),
                              std::to_string(copy.format.sampleRateHz),
                              std::to_string(copy.format.channels), copy.format.name,
                              copy.path.string() +
                                  (copy.presence == db::Presence::Offline ? " (offline)" : "")});
            }
        }
        table.print();
    }
    return ExitCode::Done;
}

} // namespace

Command duplicatesCommand() {
    return {"duplicates",
            "",
            "List the files that hold one recording in another format, rate, gain or length of "
            "silence",
            "duplicates --json",
            {},
            printDuplicates};
}

} // namespace sonomorph::cli
