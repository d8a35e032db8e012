#include "ui/delivery/Delivery.h"

#include "db/engine/Clips.h"
#include "ui/delivery/RenderDialog.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QMenu>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

std::vector<db::Hit> hitsOfRows(const std::vector<db::SoundRow>& rows) {
    std::vector<db::Hit> hits(rows.size());
    std::ranges::transform(rows, hits.begin(), &db::SoundRow::hit);
    return hits;
}

} // namespace

Delivery::Delivery(Records& records, Transport& transport, Handoff& handoff, Selection selection,
                   QWidget* window)
    : QObject(window), records_(records), transport_(transport), handoff_(handoff),
      selection_(std::move(selection)), window_(window), menu_(new QMenu(window)),
      presetMenu_(new QMenu(tr("Preset"), window)) {
    addCommand(*menu_, "copyFiles", tr("Copy files"), QKeySequence::Copy,
               [this] { giveSelection(Handoff::Way::Clipboard); });
    render_ = addCommand(*menu_, "render", tr("Render…"), tr("Ctrl+R"),
                         [this] { askToRenderSelection(); });
    render_->setIconText(tr("Render…"));
    addCommand(*menu_, "spot", tr("Spot to the timeline"), Qt::Key_P,
               [this] { giveHeardOrSelected(Handoff::Way::Timeline); });
    addCommand(*menu_, "openIn", tr("Open in…"), tr("Shift+P"), [this] {
        const auto open = [this](const std::filesystem::path& program) {
            handoff_.places().program = program;
            giveHeardOrSelected(Handoff::Way::Program);
        };
        const std::filesystem::path& program = handoff_.places().program;
        program.empty() ? askForSoundEditor(window_, open) : open(program);
    });
    addCommand(*menu_, "showInFolder", tr("Show in folder"), tr("Ctrl+Shift+O"), [this] {
        selection_([this](const std::vector<db::SoundRow>& rows) {
            handoff_.showFolder(rows.front().path.parent_path());
        });
    });
    presetMenu_->setObjectName("presets");
    menu_->addMenu(presetMenu_);
    connect(&presets_, &Presets::changed, this, &Delivery::listPresets, Qt::QueuedConnection);
    listPresets();
}

QList<QAction*> Delivery::commands() const {
    return menu_->actions();
}

QWidget* Delivery::makePresetButton() {
    QToolButton* preset = flatButton({});
    preset->setObjectName("preset");
    preset->setAccessibleName(tr("Preset"));
    preset->setMenu(presetMenu_);
    preset->setPopupMode(QToolButton::InstantPopup);
    connect(&presets_, &Presets::changed, preset, [this, preset] {
        const QString& name = presets_.current().name;
        const QString shown = preset->fontMetrics().elidedText(name, Qt::ElideRight, 330);
        preset->setText(tr("Preset: %1 ▾").arg(plainCaption(shown)));
        preset->setToolTip(
            plainTooltip(tr("What is dragged, copied or spotted comes as: %1").arg(name)));
    });
    return preset;
}

void Delivery::giveSelection(Handoff::Way way) {
    selection_([this, way](const std::vector<db::SoundRow>& rows) { giveRows(rows, way); });
}

void Delivery::giveAsHeard(Handoff::Way way) {
    const std::shared_ptr<const db::SoundDetails>& sound = transport_.focus().sound;
    if (sound && sound->presence != db::Presence::Present) {
        emit handoff_.failed(tr("This sound's file is out of reach."));
    } else if (sound) {
        fetchHeard([this, way, recipe = presets_.current().recipe](const db::ClipChoice& choice) {
            handoff_.give(choice, recipe, way);
        });
    }
}

void Delivery::askToRenderCollection(const std::string& name) {
    records_.fetchClips({}, name, [this](const db::ClipChoice& choice) { askToRender(choice); });
}

void Delivery::saveTo(QVariantMap& settings) const {
    const Handoff::Places& places = handoff_.places();
    settings["clipFolder"] = pathText(places.clipFolder);
    settings["renderFolder"] = pathText(renderFolder_);
    settings["timeline"] =
        toQString(spotting::editorNames[static_cast<std::size_t>(places.timeline.editor)]);
    settings["reaper"] = pathText(places.timeline.program);
    settings["openIn"] = pathText(places.program);
    presets_.saveTo(settings);
}

void Delivery::restoreFrom(const QVariantMap& settings) {
    Handoff::Places& places = handoff_.places();
    places.clipFolder =
        toPath(settings.value("clipFolder", pathText(places.clipFolder)).toString());
    renderFolder_ = toPath(settings.value("renderFolder").toString());
    places.timeline = {settings.value("timeline") == "reaper" ? spotting::Editor::Reaper
                                                              : spotting::Editor::Ardour,
                       toPath(settings.value("reaper").toString())};
    places.program = toPath(settings.value("openIn").toString());
    presets_.restoreFrom(settings);
}

void Delivery::listPresets() {
    presetMenu_->clear();
    for (const Preset& preset : presets_.all()) {
        QAction* action = presetMenu_->addAction(
            plainCaption(preset.name), this, [this, name = preset.name] { presets_.choose(name); });
        action->setCheckable(true);
        action->setChecked(&preset == &presets_.current());
    }
    presetMenu_->addSeparator();
    presetMenu_->addAction(tr("Make or change presets…"), this, [this] {
        transport_.focus().sound ? askToRenderSelection() : askToRender({});
    });
}

void Delivery::giveHeardOrSelected(Handoff::Way way) {
    selection_([this, way](const std::vector<db::SoundRow>& rows) {
        isInPlayer(rows) ? giveAsHeard(way) : giveRows(rows, way);
    });
}

void Delivery::giveRows(const std::vector<db::SoundRow>& rows, Handoff::Way way) {
    std::vector<db::SoundRow> present = rows;
    const std::size_t offline = std::erase_if(
        present, [](const db::SoundRow& row) { return row.presence != db::Presence::Present; });
    if (offline > 0) {
        emit handoff_.failed(tr("Left out as offline: %1.").arg(soundCountText(offline)));
    }
    records_.fetchClips(hitsOfRows(present), {}, [this, way](const db::ClipChoice& choice) {
        handoff_.give(choice, presets_.current().recipe, way);
    });
}

void Delivery::askToRenderSelection() {
    selection_([this](const std::vector<db::SoundRow>& rows) {
        const auto ask = [this](const db::ClipChoice& choice) { askToRender(choice); };
        isInPlayer(rows) ? fetchHeard(ask) : records_.fetchClips(hitsOfRows(rows), {}, ask);
    });
}

void Delivery::askToRender(const db::ClipChoice& choice) {
    auto* dialog = new RenderDialog(
        choice, presets_, renderFolder_.empty() ? handoff_.places().clipFolder : renderFolder_,
        window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &RenderDialog::rendered, this,
            [this](std::size_t files, const std::filesystem::path& folder) {
                renderFolder_ = folder;
                emit handoff_.reported(
                    tr("Rendered %1 into %2.").arg(soundCountText(files), pathText(folder)));
            });
    dialog->show();
}

bool Delivery::isInPlayer(const std::vector<db::SoundRow>& rows) const {
    return rows.size() == 1 && transport_.focus().sound &&
           rows.front().hit.sound == transport_.focus().sound->sound;
}

// A take is located again if its file has changed. A region already refers to the current file.
void Delivery::fetchHeard(std::function<void(const db::ClipChoice&)> done) {
    const Focus& focus = transport_.focus();
    const chain::Clip clip = transport_.clip();
    const bool isAll = transport_.span() == TimeSpan{0, focus.sound->analysis.durationS};
    const bool isTake = !isAll && focus.part != db::wholePart &&
                        clip.span == db::withPreRoll(focus.shownPart().span);
    records_.fetchClips(
        {{focus.sound->sound, focus.part, 0, isTake}}, {},
        [done = std::move(done), clip, isRegion = !isAll && !isTake](db::ClipChoice choice) {
            choice.treatment = clip;
            for (db::ChosenPart& part : choice.chosen) {
                part.region = isRegion ? clip.span : part.region;
                part.standsForSound = true;
            }
            done(choice);
        });
}

} // namespace sonomorph::ui
