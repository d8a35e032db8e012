#include "ui/player/PlayerPanel.h"

#include "ui/player/ChannelMenu.h"
#include "ui/player/SoundView.h"
#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QMenu>
#include <QMouseEvent>
#include <QSlider>
#include <QToolButton>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr int narrowestPlayerPx = 600;
constexpr int roomyPlayerPx = 860;

} // namespace

PlayerPanel::PlayerPanel(Transport& transport, QAction* render, QWidget* parent)
    : QWidget(parent), transport_(transport), view_(new SoundView),
      menu_(new QMenu(tr("&Play"), this)), outputMenu_(new QMenu(tr("Output"), this)),
      pitch_(new QDoubleSpinBox), volume_(new QSlider(Qt::Horizontal)),
      time_(plainLabel({}, "faint")), silence_(plainLabel(tr("No audio output"), "warning")) {
    addTransportCommands();
    addModeCommands();
    addRegionCommands();
    addViewCommands();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(8, 5, 8, 6);
    layout->setSpacing(4);
    layout->addLayout(makeControls(render));
    layout->addWidget(view_, 1);
    setMinimumWidth(narrowestPlayerPx);

    connect(&transport, &Transport::moved, view_, &SoundView::showPosition);
    connect(&transport, &Transport::moved, this, &PlayerPanel::showTime);
    connect(&transport, &Transport::regionChanged, view_, &SoundView::showRegion);
    connect(&transport, &Transport::regionChanged, this, &PlayerPanel::showTime);
    connect(&transport, &Transport::playingChanged, this,
            [this](bool isPlaying) { play_->setIcon(actionIcon(isPlaying ? "pause" : "play")); });
    connect(&transport.playback(), &Playback::outputsChanged, this, &PlayerPanel::listOutputs);
    connect(view_, &SoundView::clicked, this, [this](double timeS) {
        transport_.seek(timeS);
        if (!transport_.isPlaying() && autoPlay_->isChecked()) {
            transport_.play();
        }
    });
    connect(&transport, &Transport::soloingChanged, view_, &SoundView::showSoloing);
    connect(view_, &SoundView::switched, this, [this](std::size_t channel, Lanes::Switch which) {
        which == Lanes::Switch::Solo ? transport_.toggleSolo(channel)
                                     : transport_.toggleMute(channel);
    });
    connect(view_, &SoundView::doubleClicked, &transport, &Transport::playEventAt);
    connect(view_, &SoundView::regionDrawn, this, [this](TimeSpan region) {
        const bool plays = transport_.isPlaying() || autoPlay_->isChecked();
        transport_.setRegion(region);
        plays ? transport_.playFromStart() : transport_.stop();
    });
    connect(view_, &SoundView::dragWanted, this,
            [this] { emit handoffWanted(Handoff::Way::Drag); });
    view_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(view_, &QWidget::customContextMenuRequested, this,
            [this](QPoint point) { menu_->popup(view_->mapToGlobal(point)); });
}

void PlayerPanel::showSound(const Focus& focus, bool wantsToPlay) {
    const std::shared_ptr<const db::SoundDetails> before = transport_.focus().sound;
    view_->showSound(focus);
    transport_.load(focus);
    if (!focus.sound) {
        return;
    }
    if (before && before->sound != focus.sound->sound && !keepMode_->isChecked()) {
        reverse_->setChecked(false);
        pitch_->setValue(0);
        applyMode();
    }
    if (const auto earlier = std::exchange(earlierRegion_, std::nullopt);
        earlier && earlier->first == focus.sound->analysis.audioHash &&
        earlier->second.startS >= 0 && earlier->second.endS <= focus.sound->analysis.durationS) {
        transport_.setRegion(earlier->second);
        transport_.stop();
    }
    if (std::exchange(isSoundAwaited_, false) || (wantsToPlay && autoPlay_->isChecked())) {
        transport_.play();
    }
}

void PlayerPanel::updateSound(const Focus& focus) {
    view_->updateSound(focus);
    transport_.update(focus);
}

void PlayerPanel::saveTo(QVariantMap& settings) const {
    for (QAction* kept : {loop_, autoPlay_, matchLoudness_, keepMode_}) {
        settings[kept->objectName()] = kept->isChecked();
    }
    settings["volume"] = volume_->value();
    settings["output"] = transport_.playback().chosenOutput();
    const std::optional<TimeSpan>& region = transport_.region();
    settings["region"] =
        region && transport_.focus().sound
            ? QStringList{QString::number(transport_.focus().sound->analysis.audioHash),
                          QString::number(region->startS, 'g', 17),
                          QString::number(region->endS, 'g', 17)}
            : QStringList();
}

void PlayerPanel::restoreFrom(const QVariantMap& settings) {
    for (QAction* kept : {loop_, autoPlay_, matchLoudness_, keepMode_}) {
        kept->setChecked(settings.value(kept->objectName(), kept->isChecked()).toBool());
    }
    volume_->setValue(settings.value("volume", volume_->value()).toInt());
    transport_.playback().chooseOutput(settings.value("output").toByteArray());
    if (const QStringList region = settings.value("region").toStringList(); region.size() == 3) {
        earlierRegion_ = {region[0].toULongLong(), {region[1].toDouble(), region[2].toDouble()}};
    }
    applyMode();
}

void PlayerPanel::resizeEvent(QResizeEvent* /*event*/) {
    fitControls();
}

/// Hides the less important controls when narrow. Their commands remain in the menus.
void PlayerPanel::fitControls() {
    const bool isRoomy = width() >= roomyPlayerPx;
    for (QWidget* control : dispensable_) {
        control->setVisible(isRoomy);
    }
    volume_->setVisible(isRoomy && silence_->isHidden());
}

/// Clicking the drag handle copies the clip; dragging it starts a drag to another program.
bool PlayerPanel::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress) {
        grippedAt_ = static_cast<QMouseEvent*>(event)->pos();
    } else if (event->type() == QEvent::MouseButtonRelease) {
        grippedAt_.reset();
    } else if (event->type() == QEvent::MouseMove && grippedAt_) {
        if ((static_cast<QMouseEvent*>(event)->pos() - *grippedAt_).manhattanLength() > 6) {
            grippedAt_.reset();
            static_cast<QToolButton*>(watched)->setDown(false);
            emit handoffWanted(Handoff::Way::Drag);
        }
        return true;
    }
    return false;
}

void PlayerPanel::addTransportCommands() {
    play_ = addCommand(*menu_, "play", tr("Play or pause"), Qt::Key_Space, [this] {
        if (!transport_.focus().sound) {
            isSoundAwaited_ = true;
            emit soundWanted();
        } else {
            transport_.isPlaying() ? transport_.pause() : transport_.play();
        }
    });
    play_->setIcon(actionIcon("play"));
    stop_ = addCommand(*menu_, "stop", tr("Stop"), Qt::Key_Escape, [this] { transport_.stop(); });
    stop_->setIcon(actionIcon("stop"));
    previousEvent_ = addCommand(*menu_, "previousEvent", tr("Previous event"), Qt::Key_Comma,
                                [this] { transport_.stepEvent(false); });
    previousEvent_->setIcon(actionIcon("previous"));
    nextEvent_ = addCommand(*menu_, "nextEvent", tr("Next event"), Qt::Key_Period,
                            [this] { transport_.stepEvent(true); });
    nextEvent_->setIcon(actionIcon("next"));
    const auto skip = [this](double share) {
        transport_.seek(transport_.positionS() + share * view_->view().lengthS());
    };
    addCommand(*menu_, "skipBack", tr("Skip back"), Qt::Key_J, [skip] { skip(-0.05); });
    addCommand(*menu_, "skipForward", tr("Skip forward"), Qt::Key_K, [skip] { skip(0.05); });
    menu_->addSeparator();
}

void PlayerPanel::addModeCommands() {
    const auto addSwitch = [this](const char* name, const QString& text, const QKeySequence& key) {
        QAction* action = addCommand(*menu_, name, text, key, [this] { applyMode(); });
        action->setCheckable(true);
        return action;
    };
    loop_ = addSwitch("loop", tr("Loop"), Qt::Key_L);
    reverse_ = addSwitch("reverse", tr("Reverse"), Qt::Key_R);
    matchLoudness_ = addSwitch("matchLoudness", tr("Match loudness"), Qt::Key_N);
    autoPlay_ = addCommand(*menu_, "autoPlay", tr("Auto-play"), Qt::Key_A, [] {});
    autoPlay_->setCheckable(true);
    autoPlay_->setChecked(true);

    QMenu* levels = menu_->addMenu(tr("Pitch and volume"));
    addCommand(*levels, "pitchUp", tr("Pitch up"), Qt::Key_BracketRight,
               [this] { pitch_->setValue(pitch_->value() + 1); });
    addCommand(*levels, "pitchDown", tr("Pitch down"), Qt::Key_BracketLeft,
               [this] { pitch_->setValue(pitch_->value() - 1); });
    addCommand(*levels, "pitchReset", tr("Original pitch"), Qt::Key_Backslash,
               [this] { pitch_->setValue(0); });
    keepMode_ = addCommand(*levels, "keepPitch", tr("Keep pitch and direction for the next sound"),
                           {}, [] {});
    keepMode_->setCheckable(true);
    addCommand(*levels, "louder", tr("Louder"), tr("Ctrl+Up"),
               [this] { volume_->triggerAction(QSlider::SliderPageStepAdd); });
    addCommand(*levels, "quieter", tr("Quieter"), tr("Ctrl+Down"),
               [this] { volume_->triggerAction(QSlider::SliderPageStepSub); });
    menu_->addMenu(
        new ChannelMenu(transport_, [this] { return view_->scene().channelNames(); }, menu_));
    menu_->addMenu(outputMenu_);
    outputMenu_->setObjectName("outputs");
    menu_->addSeparator();
}

void PlayerPanel::addRegionCommands() {
    const auto mark = [this](bool isStart) {
        if (!transport_.focus().sound) {
            return;
        }
        const TimeSpan span = transport_.span();
        const double durationS = transport_.focus().sound->analysis.durationS;
        const double nowS = transport_.positionS();
        transport_.setRegion(isStart ? TimeSpan{nowS, span.endS > nowS ? span.endS : durationS}
                                     : TimeSpan{span.startS < nowS ? span.startS : 0, nowS});
    };
    addCommand(*menu_, "regionStart", tr("Begin the region here"), Qt::Key_I,
               [mark] { mark(true); });
    addCommand(*menu_, "regionEnd", tr("End the region here"), Qt::Key_O, [mark] { mark(false); });
    addCommand(*menu_, "clearRegion", tr("Clear the region"), Qt::Key_X,
               [this] { transport_.setRegion(std::nullopt); });
    likeRegion_ =
        addCommand(*menu_, "likeRegion", tr("Find sounds like this region"), tr("Shift+S"), [this] {
            if (transport_.focus().sound) {
                emit likeWanted(transport_.example());
            }
        });
    likeRegion_->setIconText(tr("Find similar"));
    copyClip_ = addCommand(*menu_, "copyClip", tr("Copy as heard"), tr("Ctrl+Shift+C"),
                           [this] { emit handoffWanted(Handoff::Way::Clipboard); });
    copyClip_->setIcon(actionIcon("drag"));
    copyClip_->setIconText(tr("Drag out"));
    setExplanation(
        *copyClip_,
        tr("Drag the sound into your editor as it is heard: region, channels, direction, "
           "pitch and matched loudness, in the format of the preset.\nA click copies it."));
    menu_->addSeparator();
}

void PlayerPanel::addViewCommands() {
    setKeys(*addCommand(*menu_, "zoomIn", tr("Zoom in"), {}, [this] { view_->zoom(2); }),
            {Qt::Key_Plus, Qt::Key_Equal});
    addCommand(*menu_, "zoomOut", tr("Zoom out"), Qt::Key_Minus, [this] { view_->zoom(0.5); });
    addCommand(*menu_, "zoomToFit", tr("Fit the region or the file"), Qt::Key_Z, [this] {
        if (transport_.focus().sound) {
            view_->setView(transport_.span());
        }
    });
}

QLayout* PlayerPanel::makeControls(QAction* render) {
    auto* line = new QHBoxLayout;
    line->setSpacing(2);
    for (QAction* action : {play_, stop_, previousEvent_, nextEvent_, loop_, reverse_}) {
        QToolButton* button = actionButton(action);
        button->setProperty("role", action == reverse_ ? "altering" : "");
        line->addWidget(button);
    }
    pitch_->setObjectName("pitch");
    pitch_->setAccessibleName(tr("Varispeed in semitones"));
    pitch_->setToolTip(tr("Varispeed in semitones: scroll or type"));
    pitch_->setRange(-36, 24);
    pitch_->setDecimals(1);
    pitch_->setSuffix(tr(" st"));
    pitch_->setAlignment(Qt::AlignCenter);
    pitch_->setButtonSymbols(QAbstractSpinBox::NoButtons);
    pitch_->setKeyboardTracking(false);
    pitch_->setFocusPolicy(Qt::StrongFocus);
    connect(pitch_, &QDoubleSpinBox::valueChanged, this, &PlayerPanel::applyMode);
    connect(pitch_, &QDoubleSpinBox::editingFinished, pitch_, &QWidget::clearFocus);
    line->addWidget(pitch_);
    dispensable_ = {actionButton(autoPlay_), actionButton(render)};
    line->addWidget(dispensable_.front());
    line->addSpacing(8);
    time_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    line->addWidget(time_, 1);

    silence_->setObjectName("noOutput");
    silence_->setToolTip(tr("No sound device was found. All but playing works without one."));
    silence_->hide();
    line->addWidget(silence_);
    QToolButton* output = flatButton(tr("Output and loudness"));
    output->setIcon(actionIcon("volume"));
    output->setToolButtonStyle(Qt::ToolButtonIconOnly);
    output->setToolTip(output->text());
    output->setMenu(outputMenu_);
    output->setPopupMode(QToolButton::InstantPopup);
    line->addWidget(output);
    volume_->setObjectName("volume");
    volume_->setAccessibleName(tr("Volume"));
    volume_->setRange(0, 100);
    volume_->setValue(100);
    volume_->setFixedWidth(80);
    volume_->setFocusPolicy(Qt::TabFocus);
    connect(volume_, &QSlider::valueChanged, this, [this](int value) {
        transport_.playback().setVolume(std::pow(static_cast<float>(value) / 100, 3.0F));
    });
    line->addWidget(volume_);
    line->addSpacing(8);
    line->addWidget(actionButton(likeRegion_));
    line->addWidget(dispensable_.back());
    QToolButton* handle = actionButton(copyClip_);
    handle->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    handle->setCursor(Qt::OpenHandCursor);
    handle->installEventFilter(this);
    line->addWidget(handle);
    return line;
}

void PlayerPanel::applyMode() {
    setRole(*pitch_, pitch_->value() != 0 ? "altering" : "");
    transport_.setMode(
        {loop_->isChecked(), reverse_->isChecked(), pitch_->value(), matchLoudness_->isChecked()});
}

void PlayerPanel::listOutputs() {
    Playback& playback = transport_.playback();
    silence_->setVisible(playback.outputs().isEmpty());
    fitControls();
    outputMenu_->clear();
    delete outputMenu_->findChild<QActionGroup*>();
    auto* group = new QActionGroup(outputMenu_);
    for (const AudioOutput& output :
         QList<AudioOutput>{{{}, tr("System default")}} + playback.outputs()) {
        QAction* action =
            outputMenu_->addAction(plainCaption(output.name), this,
                                   [&playback, id = output.id] { playback.chooseOutput(id); });
        action->setCheckable(true);
        group->addAction(action);
        action->setChecked(output.id.isEmpty() || output.id == playback.chosenOutput());
    }
    outputMenu_->addSeparator();
    outputMenu_->addAction(matchLoudness_);
}

void PlayerPanel::showTime() {
    QString text = transport_.focus().sound ? clockText(transport_.positionS()) : QString();
    if (transport_.region()) {
        text += "   " + tr("region %1").arg(lengthText(transport_.region()->lengthS()));
    }
    time_->setText(text);
}

bool PlayerPanel::isIdle() const {
    return view_->isIdle();
}

} // namespace sonomorph::ui
