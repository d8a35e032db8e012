#include "db/engine/history/SetAside.h"

#include "db/store/sounds/Paths.h"
#include "db/store/sounds/Sounds.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

Result<std::vector<AsideFact>> asideAt(Library& library, const std::filesystem::path& lastSeen) {
    std::vector<AsideFact> facts = readAside(library.database(), textOf(absolutePath(lastSeen)));
    if (facts.empty()) {
        facts = readAside(library.database(), foreignText(lastSeen));
    }
    if (facts.empty()) {
        return Failure{"nothing is set aside for " + lastSeen.string()};
    }
    return facts;
}

} // namespace

std::vector<AsideFact> listAside(Library& library) {
    return readAside(library.database());
}

std::vector<FileProblem> asideIn(Library& library, const std::string& collection) {
    const std::string key = labelKeyOf(collection);
    std::vector<FileProblem> entries;
    for (const AsideFact& aside : listAside(library)) {
        if (aside.fact.kind == FactKind::Membership && aside.fact.name == key) {
            entries.push_back({system::pathOf(aside.path),
                               "what was collected of it is in no file now, and is set aside"});
        }
    }
    return entries;
}

Result<Edit> placingAside(Library& library, const std::filesystem::path& lastSeen,
                          std::optional<SoundId> to) {
    const Result<std::vector<AsideFact>> facts = asideAt(library, lastSeen);
    if (!facts) {
        return facts.failure();
    }
    to = to ? to : findSound(library, lastSeen);
    if (!to) {
        return Failure{lastSeen.string() + " is no longer in the library; name another sound"};
    }
    Edit edit;
    for (const AsideFact& aside : *facts) {
        if (aside.fact.atS < 0 &&
            (edit.empty() || std::get<PlaceAside>(edit.back()).recording != aside.recording)) {
            edit.emplace_back(PlaceAside{aside.recording, *to});
        }
    }
    if (edit.empty()) {
        return Failure{"what is set aside for " + lastSeen.string() +
                       " is about single events, and returns only with their audio"};
    }
    return edit;
}

Result<Edit> forgettingAside(Library& library, const std::filesystem::path& lastSeen) {
    const Result<std::vector<AsideFact>> facts = asideAt(library, lastSeen);
    if (!facts) {
        return facts.failure();
    }
    Edit edit;
    for (const AsideFact& aside : *facts) {
        if (edit.empty() || std::get<ForgetAside>(edit.back()).recording != aside.recording) {
            edit.emplace_back(ForgetAside{aside.recording});
        }
    }
    return edit;
}

} // namespace sonomorph::db
