#include "ui/query/ShapePanel.h"

#include "core/analysis/morphology/NoteName.h"
#include "ui/query/ClassRow.h"
#include "ui/query/DurationRange.h"
#include "ui/query/QueryBar.h"
#include "ui/query/SketchPad.h"
#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr std::array shownProfiles{
    morphology::Profile::Gesture,   morphology::Profile::Dynamic, morphology::Profile::Melodic,
    morphology::Profile::Iteration, morphology::Profile::Attack,  morphology::Profile::Spectrum,
    morphology::Profile::Tonality,  morphology::Profile::Kind,    morphology::Profile::Surface};
constexpr std::array foldedProfiles{
    morphology::Profile::Duration,      morphology::Profile::Pitch,
    morphology::Profile::Texture,       morphology::Profile::Position,
    morphology::Profile::Movement,      morphology::Profile::ElementDynamic,
    morphology::Profile::ElementMelodic};
static_assert(shownProfiles.size() + foldedProfiles.size() == morphology::profileCount);

constexpr std::size_t iconsInLine = 6;
constexpr int lowestNoteMidi = 21;
constexpr int highestNoteMidi = 112;

} // namespace

ShapePanel::ShapePanel(QWidget* parent) : QWidget(parent) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 8, 10, 8);
    layout->setSpacing(7);
    addRows(*layout, shownProfiles);
    addDuration(*layout);
    addSketch(*layout);

    auto* more = new QWidget;
    auto* moreLayout = new QVBoxLayout(more);
    moreLayout->setContentsMargins({});
    moreLayout->setSpacing(7);
    addRows(*moreLayout, foldedProfiles);
    addNote(*moreLayout);
    layout->addWidget(foldingHeading("profiles", tr("More shapes"), more));
    layout->addWidget(more);
    layout->addStretch();
}

void ShapePanel::showQuery(const db::Query& query) {
    query_ = query;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        rows_[info.profile]->setChosen(query.classes[info.profile], query.notClasses[info.profile]);
    }
    duration_->setRange(query.minDurationS, query.maxDurationS);
    durationText_->setText(conditionText(query, {db::Condition::Kind::Duration}));
    note_->setCurrentIndex(query.notesMidi.empty() ? 0 : note_->findData(query.notesMidi.front()));
    pad_->setSketch(query.sketch);
}

void ShapePanel::showCounts(const db::Results& results) {
    hasSounds_ = hasSounds_ || results.searched > 0;
    if (!hasSounds_) {
        return; // counts of zero would dim every icon
    }
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        rows_[info.profile]->setCounts(results.classCounts[info.profile]);
    }
    duration_->setCounts(results.durationCounts);
}

void ShapePanel::showHeard(const morphology::Shape& shape) {
    for (const morphology::Profile profile : live::imitatedProfiles) {
        const std::optional<morphology::Verdict>& verdict = shape.verdicts[profile];
        rows_[profile]->setHeard(verdict ? std::optional(verdict->classIndex) : std::nullopt);
    }
}

/// Short rows share a line.
void ShapePanel::addRows(QBoxLayout& layout, std::span<const morphology::Profile> profiles) {
    QHBoxLayout* line = nullptr;
    std::size_t room = 0;
    for (const morphology::Profile profile : profiles) {
        const morphology::ProfileInfo& info = morphology::infoOf(profile);
        if (line == nullptr || info.classes.size() > room) {
            line = new QHBoxLayout;
            line->setSpacing(9);
            layout.addLayout(line);
            room = iconsInLine;
        }
        room -= info.classes.size();
        auto* row = new ClassRow(info.profile);
        line->addWidget(row, 1);
        rows_[info.profile] = row;
        connect(row, &ClassRow::exampleWanted, this, [this, profile](morphology::ClassIndex index) {
            emit exampleWanted(profile, index);
        });
        connect(row, &ClassRow::chosen, this,
                [this, profile](db::ClassSet classes, db::ClassSet leftOut) {
                    query_.notClasses[profile] = leftOut;
                    query_.classes[profile] = classes;
                    emit edited(query_);
                });
    }
}

void ShapePanel::addDuration(QBoxLayout& layout) {
    auto* heading = new QHBoxLayout;
    layout.addLayout(heading);
    heading->addWidget(headingLabel(tr("Length")), 1);
    durationText_ = plainLabel({}, "heading");
    heading->addWidget(durationText_);
    duration_ = new DurationRange;
    layout.addWidget(duration_);
    connect(duration_, &DurationRange::chosen, this,
            [this](std::optional<double> minS, std::optional<double> maxS) {
                query_.minDurationS = minS;
                query_.maxDurationS = maxS;
                emit edited(query_);
            });
}

void ShapePanel::addNote(QBoxLayout& layout) {
    note_ = new QComboBox;
    note_->setObjectName("note");
    note_->setAccessibleName(tr("Note"));
    note_->setFocusPolicy(Qt::TabFocus);
    note_->addItem(tr("Any note"));
    for (int midi = lowestNoteMidi; midi <= highestNoteMidi; ++midi) {
        note_->addItem(toQString(morphology::noteName(midi)), midi);
    }
    auto* line = new QHBoxLayout;
    layout.addLayout(line);
    line->addWidget(headingLabel(tr("Held note")), 1);
    line->addWidget(note_, 1);
    connect(note_, &QComboBox::activated, this, [this](int index) {
        query_.notesMidi.assign(index > 0 ? 1 : 0, note_->currentData().toInt());
        emit edited(query_);
    });
}

void ShapePanel::addSketch(QBoxLayout& layout) {
    auto* heading = new QWidget;
    auto* line = new QHBoxLayout(heading);
    line->setContentsMargins({});
    line->setSpacing(2);
    line->addWidget(headingLabel(tr("Sketch")), 1);
    pad_ = new SketchPad;
    pad_->setMaximumHeight(170);
    const std::array names{tr("Level"), tr("Pitch"), tr("Brightness")};
    const std::array objectNames{"sketchLevel", "sketchPitch", "sketchBrightness"};
    for (const morphology::Track track : morphology::allTracks) {
        const auto index = static_cast<std::size_t>(track);
        QToolButton* button = flatButton(names[index]);
        button->setObjectName(objectNames[index]);
        button->setAccessibleName(tr("Sketch: %1").arg(names[index]));
        button->setCheckable(true);
        button->setAutoExclusive(true);
        button->setChecked(index == 0);
        line->addWidget(button);
        connect(button, &QToolButton::clicked, pad_, [this, track] { pad_->setTrack(track); });
    }
    layout.addWidget(heading);
    layout.addWidget(pad_, 100);
    connect(pad_, &SketchPad::drawn, this, [this](const similarity::Sketch& sketch) {
        query_.sketch = sketch;
        query_.sortKey = db::SortKey::Match;
        query_.reversed = false;
        emit edited(query_);
    });
}

} // namespace sonomorph::ui
