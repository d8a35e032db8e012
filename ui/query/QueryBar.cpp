#include "ui/query/QueryBar.h"

#include "core/analysis/morphology/NoteName.h"
#include "db/search/query/ShapeWords.h"
#include "db/store/facts/Annotations.h"
#include "ui/session/QueryHistory.h"
#include "ui/style/FieldWording.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {
namespace {

QString classesText(const db::Query& query, morphology::Profile profile, bool isLeftOut) {
    QStringList names;
    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        if ((isLeftOut ? query.notClasses : query.classes)[profile][index]) {
            names << className(profile, static_cast<morphology::ClassIndex>(index));
        }
    }
    if (profile == morphology::Profile::Pitch) {
        for (const int midi : isLeftOut ? query.notNotesMidi : query.notesMidi) {
            names << toQString(morphology::noteName(midi));
        }
    }
    return (isLeftOut ? QueryBar::tr("%1: not %2") : QueryBar::tr("%1: %2"))
        .arg(profileName(profile), names.join(QueryBar::tr(" or ")));
}

QString durationText(const db::Query& query) {
    if (query.minDurationS && query.maxDurationS) {
        return QueryBar::tr("%1 to %2")
            .arg(lengthText(*query.minDurationS), lengthText(*query.maxDurationS));
    }
    if (query.minDurationS) {
        return QueryBar::tr("%1 or longer").arg(lengthText(*query.minDurationS));
    }
    return query.maxDurationS ? QueryBar::tr("Up to %1").arg(lengthText(*query.maxDurationS))
                              : QString();
}

QString exampleText(const db::Example& example) {
    const QString name = pathText(example.path.stem());
    if (example.region) {
        return QueryBar::tr("%1, %2 to %3")
            .arg(name, clockText(example.region->startS), clockText(example.region->endS));
    }
    return example.part == db::wholePart
               ? name
               : QueryBar::tr("%1, event %2").arg(name, QString::number(example.part));
}

/// Describes the conditions that `narrow` has and `wide` lacks.
QString addedText(const db::Query& wide, const db::Query& narrow) {
    QStringList parts;
    for (const db::Condition condition : db::conditionsOf(narrow)) {
        if (std::ranges::count(db::conditionsOf(wide), condition) == 0) {
            parts << conditionText(narrow, condition);
        }
    }
    if (!narrow.about.empty()) {
        parts << QueryBar::tr("“%1”").arg(toQString(narrow.about));
    }
    if (!narrow.sketch.empty()) {
        parts << QueryBar::tr("the sketch");
    }
    return parts.join(", ");
}

QIcon conditionIcon(const db::Query& query, db::Condition condition) {
    switch (condition.kind) {
    case db::Condition::Kind::Classes: {
        const morphology::Profile profile = morphology::allProfiles()[condition.index].profile;
        for (morphology::ClassIndex index = 0; index < morphology::maxClassCount; ++index) {
            if (query.classes[profile][index]) {
                return classIcon(profile, index);
            }
        }
        return {};
    }
    case db::Condition::Kind::Tag:
        return actionIcon("tag");
    case db::Condition::Kind::Folder:
    case db::Condition::Kind::NotFolder:
        return actionIcon("folder");
    case db::Condition::Kind::Collection:
        return actionIcon("collection");
    default:
        return {};
    }
}

} // namespace

QString conditionText(const db::Query& query, db::Condition condition) {
    switch (condition.kind) {
    case db::Condition::Kind::Text:
        return QueryBar::tr("“%1”").arg(toQString(query.text));
    case db::Condition::Kind::Classes:
    case db::Condition::Kind::NotClasses:
        return classesText(query, morphology::allProfiles()[condition.index].profile,
                           condition.kind == db::Condition::Kind::NotClasses);
    case db::Condition::Kind::NotFolder:
        return QueryBar::tr("Not in: %1")
            .arg(pathText(query.notFolders[condition.index].filename()));
    case db::Condition::Kind::Duration:
        return durationText(query);
    case db::Condition::Kind::Tag:
        return QueryBar::tr("Tag: %1").arg(toQString(query.tags[condition.index]));
    case db::Condition::Kind::Rating:
        return (query.minRating < db::maxRating ? QueryBar::tr("%1 or more") : "%1")
            .arg(QString(query.minRating, u'★'));
    case db::Condition::Kind::Favourite:
        return QueryBar::tr("Favourites");
    case db::Condition::Kind::Folder:
        return QueryBar::tr("Folder: %1").arg(pathText(query.folder.filename()));
    case db::Condition::Kind::Collection:
        return QueryBar::tr("Collection: %1").arg(toQString(query.collection));
    case db::Condition::Kind::Where:
        return toQString(db::toText(query.where[condition.index]));
    case db::Condition::Kind::Field:
        return QueryBar::tr("%1: %2").arg(
            fieldTitle(query.fields[condition.index].field),
            toQStrings(query.fields[condition.index].values).join(QueryBar::tr(" or ")));
    }
    return {};
}

QueryBar::QueryBar(QWidget* parent) : ChipBar(parent) {
    setObjectName("queryBar");
    setAccessibleName(tr("Active query"));
    setPlaceholder(
        tr("All sounds. Click icons, type, draw or drop in a sound to narrow them down."));
}

void QueryBar::showQuery(const db::Query& query, const std::optional<db::Query>& narrowed) {
    narrowed_ = narrowed;
    if (query.text != query_.text) {
        corrected_.clear();
    }
    query_ = query;
    updateChips();
}

void QueryBar::showAdvice(const db::TextAdvice& advice) {
    if (std::exchange(corrected_, advice.corrected) != advice.corrected) {
        updateChips();
    }
}

void QueryBar::addOffers(std::vector<Chip>& chips) {
    const auto offer = [&](const QString& text, const QString& purpose, const db::Query& next,
                           const QIcon& icon) {
        chips.push_back({text, purpose, [this, next] { emit edited(next); }, icon, true});
    };
    if (narrowed_) {
        const QString conditions = addedText(query_, *narrowed_);
        offer(tr("Within %1").arg(conditions), tr("Search within %1 again").arg(conditions),
              *narrowed_, actionIcon("back"));
    }
    if (!corrected_.empty()) {
        db::Query next = query_;
        next.text = corrected_;
        const QString text = tr("Did you mean “%1”?").arg(toQString(corrected_));
        offer(text, text, next, {});
    }
    for (const db::ShapeWord& shape : db::shapeWordsIn(query_.text)) {
        const db::Query alone{.classes = shape.classes};
        const std::vector<db::Condition> conditions = db::conditionsOf(alone);
        QStringList classes;
        for (const db::Condition condition : conditions) {
            classes << conditionText(alone, condition);
        }
        const QString word = toQString(shape.word);
        offer(tr("“%1” by shape").arg(word),
              tr("Replace the word “%1” with %2").arg(word, classes.join("; ")),
              db::withShapes(query_, {&shape, 1}), conditionIcon(alone, conditions.front()));
    }
}

void QueryBar::updateChips() {
    const db::Query& query = query_;
    std::vector<Chip> chips;
    const auto add = [&](const QString& text, const db::Query& rest, const QIcon& icon) {
        chips.push_back(
            {text, tr("Remove %1").arg(text), [this, rest] { emit edited(rest); }, icon});
    };
    for (const auto& [side, wording] : {std::pair{&db::Query::like, tr("Like %1")},
                                        std::pair{&db::Query::unlike, tr("Less like %1")}}) {
        for (const db::Example& example : query.*side) {
            db::Query rest = query;
            std::erase(rest.*side, example);
            add((example.isImitation ? tr("Imitation %1") : wording).arg(exampleText(example)),
                rest, example.isImitation ? actionIcon("microphone") : QIcon());
        }
    }
    for (const auto& [curve, wording] :
         {std::pair{&similarity::Sketch::level, tr("Sketched level")},
          std::pair{&similarity::Sketch::pitch, tr("Sketched pitch")},
          std::pair{&similarity::Sketch::brightness, tr("Sketched brightness")}}) {
        if (!(query.sketch.*curve).empty()) {
            db::Query rest = query;
            (rest.sketch.*curve).clear();
            add(wording, rest, {});
        }
    }
    if (!query.about.empty()) {
        db::Query rest = query;
        rest.about.clear();
        add(tr("About “%1”").arg(toQString(query.about)), rest, {});
    }
    for (const db::Condition condition : db::conditionsOf(query)) {
        add(conditionText(query, condition), db::without(query, condition),
            conditionIcon(query, condition));
    }
    if (chips.size() > 1) {
        chips.push_back({tr("Clear all"), tr("Clear the whole query"),
                         [this, empty = cleared(query)] { emit edited(empty); }, QIcon(), true});
    }
    addOffers(chips);
    setChips(std::move(chips));
}

} // namespace sonomorph::ui
