#include "ui/imitate/ImitationStrip.h"

#include "core/analysis/live/Imitation.h"
#include "ui/imitate/ImitationView.h"
#include "ui/player/Transport.h"
#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

namespace sonomorph::ui {

ImitationStrip::ImitationStrip(Imitator& imitator, Transport& transport, QMenu& menu,
                               QWidget* parent)
    : QWidget(parent), imitator_(imitator), transport_(transport), heading_(headingLabel({})),
      hint_(wrappingLabel("faint")), heard_(new ChipBar), view_(new ImitationView) {
    setObjectName("imitation");
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    addCommands(menu);
    heard_->setObjectName("heard");
    hint_->setText(
        tr("Hum, hiss or click the sound. A second of silence ends the imitation; Stop drops it."));
    replayButton_ = actionButton(replay_);
    QSizePolicy keepsRoom = replayButton_->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    replayButton_->setSizePolicy(keepsRoom);

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 6, 8, 6);
    grid->setHorizontalSpacing(8);
    grid->setVerticalSpacing(2);
    grid->addWidget(heading_, 0, 0);
    grid->addWidget(replayButton_, 0, 1);
    grid->addWidget(hint_, 1, 0, 1, 2);
    grid->addWidget(heard_, 1, 0, 1, 2, Qt::AlignVCenter);
    grid->addWidget(view_, 0, 2, 2, 1);
    grid->setColumnMinimumWidth(0, 300);
    grid->setColumnStretch(2, 1);

    connect(&imitator, &Imitator::recordingChanged, this, [this](bool isRecording) {
        if (isRecording) {
            view_->showCurves({}, {0, 1});
        }
        showState();
    });
    connect(&imitator, &Imitator::imitationChanged, this, &ImitationStrip::showState);
    connect(&imitator, &Imitator::traced, this, [this](const analysis::Curves& curves) {
        constexpr double leastViewS = 4;
        const double nowS = curves.levelDb.empty() ? 0 : curves.levelDb.back().timeS;
        view_->showCurves(curves, {0, std::max(nowS, leastViewS)});
    });
    connect(&transport, &Transport::auditionMoved, view_, &ImitationView::showPosition);
    showState();
}

void ImitationStrip::addCommands(QMenu& menu) {
    menu.addSeparator();
    imitate_ = addCommand(menu, "imitate", tr("Imitate a sound"), tr("Ctrl+I"), [this] {
        if (imitator_.isRecording()) {
            imitator_.finish();
        } else {
            transport_.stop();
            imitator_.record();
        }
        showState();
    });
    imitate_->setCheckable(true);
    setExplanation(*imitate_, tr("Find a sound by imitating it with your voice"));
    replay_ = addCommand(menu, "replayImitation", tr("Play the imitation"), tr("Ctrl+Shift+I"),
                         [this] { transport_.audition({imitator_.imitation().value().clip}); });
    replay_->setIcon(actionIcon("play"));
}

void ImitationStrip::showState() {
    const bool isRecording = imitator_.isRecording();
    const bool showsImitation = !isRecording && !imitator_.isDescribing() && imitator_.imitation();
    imitate_->setChecked(isRecording);
    imitate_->setIcon(actionIcon(isRecording ? "stop" : "microphone"));
    imitate_->setIconText(isRecording ? tr("Finish") : tr("Imitate"));
    replay_->setEnabled(showsImitation);
    heading_->setText((isRecording ? tr("Listening…") : tr("Heard in your imitation")).toUpper());
    hint_->setVisible(isRecording);
    heard_->setVisible(showsImitation);
    replayButton_->setVisible(showsImitation);
    if (showsImitation) {
        showImitation(*imitator_.imitation());
    }
    // The strip stays visible while the imitation is analysed, so that the results do not jump.
    setVisible(isRecording || showsImitation || (isVisible() && imitator_.isDescribing()));
}

void ImitationStrip::showImitation(const RecordedImitation& imitation) {
    view_->showCurves(imitation.curves, imitation.clip.span.value());
    std::vector<ChipBar::Chip> chips;
    for (const morphology::Profile profile : live::imitatedProfiles) {
        if (const std::optional<morphology::Verdict>& verdict = imitation.shape.verdicts[profile]) {
            const morphology::ClassIndex index = verdict->classIndex;
            chips.push_back(
                {className(profile, index),
                 tr("Show only %1: %2").arg(profileName(profile), className(profile, index)),
                 [this, profile, index] { emit classChosen(profile, index); },
                 classIcon(profile, index), true});
        }
    }
    heard_->setChips(std::move(chips));
}

} // namespace sonomorph::ui
