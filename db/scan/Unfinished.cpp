#include "db/scan/Unfinished.h"

#include "core/media/decoding/Damage.h"
#include "db/store/facts/HistoryTables.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

bool breaksOff(std::string_view complaint) {
    using namespace decoding::damage;
    return std::ranges::any_of(
        std::array{cutShort, unfinished, badHeader, noAudio},
        [=](std::string_view words) { return complaint.find(words) != std::string_view::npos; });
}

} // namespace

bool isUnfinished(Database& database, const PendingFile& file, const std::filesystem::path& path,
                  const JobResult& result) {
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    const system::FileStamp& listed = file.place.stamp;
    if (!stamp) {
        return false;
    }
    // The absolute difference, since a network share's clock may be ahead.
    if (std::chrono::abs(std::chrono::microseconds(nowUs() - stamp->changedNs / 1000)) >
        unfinishedFilesWait) {
        return false;
    }
    if (stamp->sizeBytes != listed.sizeBytes || stamp->modifiedNs != listed.modifiedNs ||
        system::isOpenForWriting(path)) {
        return true;
    }
    if (!file.known || file.known->failed ||
        (stamp->sizeBytes > 0 && !breaksOff(result.analysis ? result.analysis->warning
                                                            : result.analysis.failure().reason))) {
        return false;
    }
    const std::optional<Outline> before = readOutline(database, file.known->sound);
    return before && before->analysis.warning.empty();
}

} // namespace sonomorph::db
