#include "db/engine/history/StepWording.h"

#include "core/analysis/morphology/Splitting.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "db/engine/history/FactText.h"
#include "db/store/facts/Holders.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::size_t mostDeeds = 3;

struct Deed {
    std::string operator()(const SetTag& change) const {
        return (change.present ? "add the tag " : "remove the tag ") + inQuotes(change.tag);
    }
    std::string operator()(const SetRefusal& change) const {
        return (change.present ? "refuse the tag " : "no longer refuse the tag ") +
               inQuotes(change.tag);
    }
    std::string operator()(const SetRating& change) const {
        return change.rating > 0 ? "set the rating to " + std::to_string(change.rating)
                                 : "remove the rating";
    }
    std::string operator()(const SetFavourite& change) const {
        return change.favourite ? "add to the favourites" : "remove from the favourites";
    }
    std::string operator()(const SetMembership& change) const {
        return (change.present ? "add to the collection " : "remove from the collection ") +
               inQuotes(change.collection);
    }
    std::string operator()(const SetCorrection& change) const {
        const morphology::ProfileInfo& info = morphology::infoOf(change.profile);
        return "correct " + std::string(info.name) + " to " +
               std::string(change.classIndex ? info.classes[*change.classIndex].name : "auto");
    }
    std::string operator()(const SetFineness& change) const {
        return "set the splitting to " + std::string(finenessNames[static_cast<std::size_t>(
                                             change.fineness - morphology::Splitting::coarsest)]);
    }
    std::string operator()(const SetFixedEvent& change) const {
        return change.present ? "fix an event from " + text::formatFixed(change.span.startS, 2) +
                                    " to " + text::formatFixed(change.span.endS, 2) + " s"
                              : "withdraw splits and joins";
    }
    std::string operator()(const SetCollection& change) const {
        return (change.present ? "make the collection " : "delete the collection ") +
               inQuotes(change.collection);
    }
    std::string operator()(const RenameCollection& change) const {
        return "rename the collection " + inQuotes(change.from) + " to " + inQuotes(change.to);
    }
    std::string operator()(const SetMetadata& change) const {
        return change.value ? "set " + change.field + " to " + inQuotes(*change.value)
                            : "revert " + change.field;
    }
    std::string operator()(const RevertMetadata& /*change*/) const { return "revert the metadata"; }
    std::string operator()(const RenameTag& change) const {
        return change.to ? "rename the tag " + inQuotes(change.from) + " to " + inQuotes(*change.to)
                         : "delete the tag " + inQuotes(change.from);
    }
    std::string operator()(const SetSavedSearch& change) const {
        return (change.query ? "save the search " : "delete the search ") + inQuotes(change.name);
    }
    std::string operator()(const PlaceAside& /*change*/) const {
        return "place what was set aside";
    }
    std::string operator()(const ForgetAside& /*change*/) const {
        return "forget what was set aside";
    }
};

} // namespace

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

void StepWording::add(const Change& change) {
    if (std::string deed = std::visit(Deed(), change);
        std::ranges::find(deeds_, deed) == deeds_.end()) {
        hasMoreDeeds_ = deeds_.size() == mostDeeds;
        if (!hasMoreDeeds_) {
            deeds_.push_back(std::move(deed));
        }
    }
    std::visit(
        [this](const auto& any) {
            if constexpr (requires { any.sound; }) {
                sounds_.insert(any.sound);
            }
            if constexpr (requires { any.part; }) {
                parts_.insert(any.part);
            }
        },
        change);
}

std::string StepWording::text(Database& database) const {
    std::string words = text::joinWith(deeds_, ", ") + (hasMoreDeeds_ ? " and more" : "");
    if (sounds_.size() != 1) {
        return sounds_.empty() ? words : words + ": " + counted(sounds_.size(), "sound");
    }
    const std::string path = holderOf(database, *sounds_.begin()).value().path;
    words += ": " + path.substr(path.rfind('/') + 1);
    if (parts_.size() == 1 && !parts_.contains(wholePart)) {
        words += ", event " + std::to_string(*parts_.begin());
    }
    return words;
}

} // namespace sonomorph::db
