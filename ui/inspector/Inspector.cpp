#include "ui/inspector/Inspector.h"

#include "ui/inspector/AspectSliders.h"
#include "ui/inspector/DescriptorList.h"
#include "ui/inspector/MetadataTable.h"
#include "ui/inspector/ProfileTable.h"
#include "ui/inspector/SuggestionList.h"
#include "ui/style/Controls.h"
#include "ui/style/FieldWording.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QCompleter>
#include <QLabel>
#include <QLineEdit>
#include <QLocale>
#include <QStringListModel>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr qsizetype longestField = 2000;
constexpr qsizetype longestShownField = 240;
constexpr qsizetype mostShownFields = 6;
constexpr std::size_t mostDuplicatesShown = 12;

/// Rounded first, so that a tiny negative value does not read "-0.0".
QString decibelText(float db) {
    return QLocale().toString(qRound(db * 10) / 10.0, 'f', 1);
}

} // namespace

Inspector::Inspector(QWidget* parent)
    : QWidget(parent), sliders_(new AspectSliders), sound_(new QWidget),
      hint_(wrappingLabel("faint")), name_(wrappingLabel("name")), description_(wrappingLabel()),
      facts_(wrappingLabel("faint")), warning_(wrappingLabel("warning")), part_(new ChipBar),
      profiles_(new ProfileTable), tags_(new ChipBar), knownTags_(new QStringListModel(this)),
      suggestions_(new SuggestionList), duplicatesTitle_(wrappingLabel("faint")),
      duplicates_(new ChipBar), metadata_(new MetadataTable), moreMetadata_(new MetadataTable),
      descriptors_(new DescriptorList) {
    hint_->setText(tr("The selected sound’s description, tags and shape show here."));
    name_->setObjectName("soundName");
    warning_->setObjectName("soundWarning");
    description_->setObjectName("soundDescription");
    metadata_->setObjectName("metadata");
    moreMetadata_->setObjectName("moreMetadata");
    duplicatesTitle_->setObjectName("duplicatesTitle");
    duplicates_->setObjectName("duplicates");
    QToolButton* edit = flatButton(tr("Edit…").toUpper(), "heading");
    edit->setAccessibleName(tr("Edit metadata"));
    connect(edit, &QToolButton::clicked, this, &Inspector::editWanted);
    auto* heading = new QHBoxLayout;
    heading->addWidget(foldingHeading("metadata", tr("More metadata"), moreMetadata_));
    heading->addStretch();
    heading->addWidget(edit);

    auto* about = new QVBoxLayout(sound_);
    about->setContentsMargins({});
    about->setSpacing(5);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{name_, description_, warning_, metadata_, facts_}) {
        about->addWidget(widget);
    }
    about->addLayout(heading);
    about->addWidget(moreMetadata_);
    addTags(*about);
    about->addSpacing(4);
    for (QWidget* widget : std::initializer_list<QWidget*>{
             headingLabel(tr("Shape")), part_, profiles_, duplicatesTitle_, duplicates_}) {
        about->addWidget(widget);
    }
    about->addWidget(foldingHeading("descriptors", tr("All descriptors"), descriptors_));
    about->addWidget(descriptors_);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(12, 10, 12, 8);
    layout->addWidget(sliders_);
    layout->addWidget(hint_);
    layout->addWidget(sound_);
    layout->addStretch();
    sound_->hide();

    connect(sliders_, &AspectSliders::weighted, this, &Inspector::weighted);
    connect(profiles_, &ProfileTable::changeWanted, this, &Inspector::changeWanted);
    connect(suggestions_, &SuggestionList::changeWanted, this, &Inspector::changeWanted);
}

void Inspector::showSound(const Focus& focus) {
    focus_ = focus;
    if (focus.sound) {
        showFacts();
        profiles_->showSound(focus);
        showTags();
        if (suggestions_->sound() != focus.sound->sound) {
            suggestions_->showTags(focus.sound->sound, {});
        }
        showDuplicates();
        showMetadata();
        descriptors_->showSound(focus);
    }
    showLikeness();
    hint_->setVisible(!focus.sound);
    sound_->setVisible(focus.sound != nullptr);
}

void Inspector::showQuery(const db::Query& query) {
    sliders_->setVisible(!query.like.empty() || !query.unlike.empty());
    sliders_->showQuery(query);
}

void Inspector::showAnswer(const SharedAnswer& answer) {
    answer_ = answer;
    sliders_->showSource(!answer->results.sourceLikenesses.empty() || !answer->failure.isEmpty());
    showLikeness();
}

void Inspector::showOverview(const Overview& overview) {
    const QStringList names = namesOf(overview.tags);
    if (names != knownTags_->stringList()) {
        knownTags_->setStringList(names);
    }
}

void Inspector::showSuggestions(const Suggested& suggested) {
    if (focus_.sound && suggested.sound == suggestions_->sound()) {
        const auto& fields = focus_.sound->analysis.metadata.fields;
        // Hides the model's words for a sound with a category, unless the user edited its fields.
        const bool isNamed = focus_.sound->editedFields.empty() &&
                             (fields.contains("category_id") || fields.contains("category"));
        suggestions_->showTags(suggested.sound, suggested.tags,
                               isNamed ? listening::Naming() : suggested.naming);
    }
}

void Inspector::addTags(QBoxLayout& layout) {
    auto* entry = new QLineEdit;
    entry->setObjectName("newTag");
    entry->setPlaceholderText(tr("Add tags, with commas between"));
    entry->setAccessibleName(entry->placeholderText());
    entry->setCompleter(new QCompleter(knownTags_, entry));
    entry->completer()->setCaseSensitivity(Qt::CaseInsensitive);
    // A queued connection, or the completer would write its choice into the cleared box.
    connect(
        entry, &QLineEdit::returnPressed, this,
        [this, entry] {
            const QString tag = entry->text().trimmed();
            if (!tag.isEmpty() && focus_.sound) {
                emit taggingWanted(focus_.hit(), tag.toStdString());
            }
            entry->clear();
        },
        Qt::QueuedConnection);
    tags_->setObjectName("tags");
    layout.addSpacing(2);
    layout.addWidget(tags_);
    layout.addWidget(entry);
    layout.addWidget(suggestions_);
}

void Inspector::showFacts() {
    const db::SoundDetails& sound = *focus_.sound;
    const analysis::Analysis& analysis = sound.analysis;
    name_->setText(
        breakable(titleOf(pathText(sound.path.filename()), analysis.metadata.fields).name));
    name_->setToolTip(plainTooltip(pathText(sound.path)));

    QStringList measures{lengthText(analysis.durationS)};
    if (const std::optional<float> lufs = focus_.descriptor("loudness_lufs")) {
        measures << tr("%1 LUFS").arg(decibelText(*lufs));
    }
    if (const std::optional<float> peak = focus_.descriptor("peak_dbfs")) {
        measures << tr("peak %1 dB").arg(decibelText(*peak));
    }
    QStringList lines{formatText(analysis.format), measures.join(", ")};
    if (!sound.splitFiles.empty()) {
        lines << tr("One of the sound's %1 split files").arg(sound.splitFiles.size());
    }
    if (analysis.events.size() != 1) {
        lines << (analysis.events.empty() ? tr("Silent")
                                          : tr("%1 events").arg(analysis.events.size()));
    }
    facts_->setText(lines.join('\n'));

    QString warning = capitalised(toQString(analysis.warning));
    if (sound.presence != db::Presence::Present) {
        warning = sound.presence == db::Presence::Offline
                      ? tr("Offline: its drive or folder is out of reach.")
                      : tr("Missing: the file is no longer in its folder.");
    }
    warning_->setText(warning);
    warning_->setVisible(!warning.isEmpty());

    part_->setVisible(focus_.part != db::wholePart);
    part_->setChips(
        {{tr("Event %1, at %2").arg(focus_.part).arg(clockText(focus_.shownPart().span.startS)),
          tr("Show the whole file's profiles"), [this] { emit partChosen(db::wholePart); }}});
}

void Inspector::showTags() {
    const db::SoundId sound = focus_.sound->sound;
    const db::PartNumber part = focus_.hit().editedPart();
    const db::Annotations annotations = focus_.annotations();
    std::vector<ChipBar::Chip> chips;
    chips.reserve(annotations.tags.size());
    for (const std::string& tag : annotations.tags) {
        chips.push_back({toQString(tag), tr("Remove the tag %1").arg(toQString(tag)),
                         [this, sound, part, tag] {
                             emit changeWanted(tr("removing a tag"),
                                               {db::SetTag{sound, tag, false, part}});
                         },
                         actionIcon("tag")});
    }
    for (const std::string& name : annotations.collections) {
        chips.push_back({toQString(name), tr("Take out of the collection %1").arg(toQString(name)),
                         [this, sound, part, name] {
                             emit changeWanted(tr("taking out of a collection"),
                                               {db::SetMembership{sound, name, false, part}});
                         },
                         actionIcon("collection")});
    }
    for (const std::string& tag : annotations.refusedTags) {
        chips.push_back({tr("not %1").arg(toQString(tag)),
                         tr("Let %1 be suggested again").arg(toQString(tag)), [this, sound, tag] {
                             emit changeWanted(tr("withdrawing a refusal"),
                                               {db::SetRefusal{sound, tag, false}});
                         }});
    }
    tags_->setVisible(!chips.empty());
    tags_->setChips(std::move(chips));
}

void Inspector::showDuplicates() {
    const std::span<const db::Copy> copies = focus_.sound->duplicates;
    std::vector<ChipBar::Chip> chips;
    for (const db::Copy& copy : copies.first(std::min(copies.size(), mostDuplicatesShown))) {
        chips.push_back({pathText(copy.path.filename()),
                         tr("Go to %1 (%2)").arg(pathText(copy.path), formatText(copy.format)),
                         [this, sound = copy.sound] { emit duplicateChosen({sound}); },
                         copy.presence == db::Presence::Offline ? actionIcon("offline") : QIcon(),
                         true});
    }
    duplicatesTitle_->setText(
        copies.size() == 1
            ? tr("The same recording is in one other file:")
            : tr("The same recording is in %1 other files:").arg(countText(copies.size())));
    duplicatesTitle_->setVisible(!copies.empty());
    duplicates_->setVisible(!copies.empty());
    duplicates_->setChips(std::move(chips));
}

/// The few fields that say most are always in view, and all others one click away.
void Inspector::showMetadata() {
    const db::SoundDetails& sound = *focus_.sound;
    const FieldValues& fields = sound.analysis.metadata.fields;
    QString description;
    QList<MetadataTable::Entry> shown;
    QList<MetadataTable::Entry> more;
    for (const std::string& field : inReadingOrder(fields)) {
        const bool isEdited = std::ranges::count(sound.editedFields, field) > 0;
        const MetadataTable::Entry entry{
            isEdited ? tr("%1 (yours)").arg(fieldTitle(field)) : fieldTitle(field),
            fieldText(field, fields.at(field), sound.analysis.format.sampleRateHz)
                .left(longestField)};
        const bool isShort = entry.value.size() <= longestShownField;
        if (field == "description") {
            description = isShort ? entry.value : entry.value.left(longestShownField) + u'…';
        }
        const bool isAbove = field == "description" || field == "effect_name";
        const bool isTelling =
            isEdited || (isTellingField(field) && shown.size() < mostShownFields);
        (isTelling && isShort && !isAbove ? shown : more) << entry;
    }
    more << MetadataTable::Entry{tr("File"), pathText(sound.path.filename())}
         << MetadataTable::Entry{tr("Folder"), pathText(sound.path.parent_path())}
         << MetadataTable::Entry{tr("Size"),
                                 QLocale().formattedDataSize(static_cast<qint64>(sound.sizeBytes))};
    description_->setText(breakable(description));
    description_->setVisible(!description.isEmpty());
    metadata_->setEntries(shown);
    metadata_->setVisible(!shown.isEmpty());
    moreMetadata_->setEntries(more);
}

void Inspector::showLikeness() {
    const auto descriptors = [this] { return focus_.sound->analysis.descriptors; };
    const db::Results& results = answer_->results;
    if (!focus_.sound) {
        sliders_->showLikeness({}, {});
        return;
    }
    sliders_->showLikeness(db::explainLikeness(results.likenesses, focus_.shownPart(), descriptors),
                           db::sourceLikenessOf(results, focus_.sound->sound, focus_.part));
}

} // namespace sonomorph::ui
