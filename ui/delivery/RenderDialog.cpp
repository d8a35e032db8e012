#include "ui/delivery/RenderDialog.h"

#include "core/base/system/Paths.h"
#include "core/media/rendering/Naming.h"
#include "ui/delivery/Handoff.h"
#include "ui/delivery/RecipeForm.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>

namespace sonomorph::ui {
namespace {

QPushButton* makeSideButton(const char* name, const QString& text,
                            const std::function<void()>& run) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, button, run);
    return button;
}

} // namespace

RenderDialog::RenderDialog(db::ClipChoice choice, Presets& presets, std::filesystem::path folder,
                           QWidget* parent)
    : QDialog(parent), choice_(std::move(choice)), treatment_(std::exchange(choice_.treatment, {})),
      asChosen_(choice_.asChosen()), takes_(choice_.eachTake()), presets_(presets),
      folder_(std::move(folder)), settings_(new QWidget), preset_(new QComboBox),
      eachTake_(new QCheckBox(tr("A file for each of the %1 takes").arg(countText(takes_.size())))),
      outlook_(wrappingLabel("faint")), remarks_(new QPlainTextEdit), progress_(new QProgressBar),
      render_(makeSideButton("startRender", tr("Render"), [this] { start(); })),
      close_(makeSideButton("closeRender", tr("Cancel"), [this] { reject(); })) {
    setWindowTitle(tr("Render %1").arg(soundCountText(asChosen_.size())));
    setMinimumWidth(600);
    auto* form = new QFormLayout(settings_);
    form->setContentsMargins({});
    form->addRow(tr("Preset"), makePresetRow());
    form->addRow(tr("Takes"), eachTake_);
    form->setRowVisible(eachTake_, takes_.size() > asChosen_.size());
    form_ = new RecipeForm(*form, this);
    form->addRow(tr("Folder"), makeFolderRow());
    eachTake_->setObjectName("eachTake");
    outlook_->setObjectName("renderOutlook");
    outlook_->setMinimumHeight(3 * fontMetrics().lineSpacing());
    remarks_->setObjectName("renderRemarks");
    remarks_->setAccessibleName(tr("Warnings and failures"));
    remarks_->setReadOnly(true);
    remarks_->setPlainText(remarksOn(choice_).join('\n'));
    progress_->setAccessibleName(tr("Progress"));
    progress_->setTextVisible(false);
    progress_->hide();
    render_->setDefault(true);
    render_->setProperty("role", "primary");

    auto* buttons = new QHBoxLayout;
    buttons->addWidget(progress_, 1);
    buttons->addStretch();
    buttons->addWidget(close_);
    buttons->addWidget(render_);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(settings_);
    layout->addWidget(outlook_);
    layout->addWidget(remarks_, 1);
    layout->addLayout(buttons);
    remarks_->setHidden(choice_.refused.empty());

    connect(&presets, &Presets::changed, this, &RenderDialog::showPresets);
    connect(form_, &RecipeForm::edited, this, &RenderDialog::showOutlook);
    connect(eachTake_, &QCheckBox::toggled, this, &RenderDialog::showOutlook);
    connect(&jobs_, &JobThread::failed, this,
            [this](const QString& reason) { finish(0, clips().size(), {reason}); });
    showPresets();
    showOutlook();
}

QLayout* RenderDialog::makePresetRow() {
    preset_->setObjectName("renderPreset");
    preset_->setAccessibleName(tr("Preset"));
    preset_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(preset_, &QComboBox::textActivated, &presets_, &Presets::choose);
    auto* line = new QHBoxLayout;
    line->addWidget(preset_, 1);
    line->addWidget(makeSideButton("savePreset", tr("Save as…"), [this] {
        if (const Result<rendering::Recipe> recipe = form_->recipe()) {
            askForName(this, tr("Name of the preset"), {}, [this, recipe](const std::string& name) {
                treatment_ = {}; // it is part of the preset now
                presets_.save({toQString(name), *recipe});
            });
        }
    }));
    line->addWidget(makeSideButton("deletePreset", tr("Delete…"), [this] {
        confirm(this, tr("Delete the preset “%1”?").arg(presets_.current().name),
                tr("Files that were made with it stay."), tr("Delete"),
                [this] { presets_.removeCurrent(); });
    }));
    return line;
}

QLayout* RenderDialog::makeFolderRow() {
    auto* box = new QLineEdit(pathText(folder_));
    box->setObjectName("renderFolder");
    box->setAccessibleName(tr("Folder"));
    connect(box, &QLineEdit::textChanged, this, [this](const QString& text) {
        folder_ = toPath(text);
        showOutlook();
    });
    auto* line = new QHBoxLayout;
    line->addWidget(box, 1);
    line->addWidget(makeSideButton("chooseRenderFolder", tr("Choose…"), [this, box] {
        askForFolder(
            this, tr("Folder for the new files"),
            [box](const std::filesystem::path& chosen) { box->setText(pathText(chosen)); });
    }));
    return line;
}

const std::vector<rendering::NamedClip>& RenderDialog::clips() const {
    return eachTake_->isChecked() ? takes_ : asChosen_;
}

void RenderDialog::showPresets() {
    preset_->clear();
    for (const Preset& preset : presets_.all()) {
        preset_->addItem(preset.name);
    }
    preset_->setCurrentText(presets_.current().name);
    findChild<QPushButton*>("deletePreset")->setEnabled(preset_->currentIndex() > 0);
    rendering::Recipe recipe = presets_.current().recipe;
    const chain::Clip both = rendering::applied({treatment_}, recipe);
    recipe.channels = both.channels;
    recipe.reversed = both.reversed;
    recipe.semitones = both.semitones;
    recipe.gainDb = both.gainDb;
    form_->show(recipe);
}

void RenderDialog::showOutlook() {
    const Result<rendering::Recipe> recipe = form_->recipe();
    render_->setEnabled(recipe && system::isAbsolute(folder_) && !clips().empty());
    if (!recipe) {
        outlook_->setText(capitalised(toQString(recipe.failure().reason)) + '.');
    } else if (!system::isAbsolute(folder_)) {
        outlook_->setText(tr("Choose a folder, or type its whole path."));
    } else if (clips().empty()) {
        outlook_->setText(tr("There is nothing to render."));
    } else {
        const rendering::NamedClip& first = clips().front();
        const auto [stem, warning] =
            rendering::nameClip(first, first.fields.value_or(rendering::Fields()), *recipe, 1);
        const QString name = toQString(stem) + ".wav";
        outlook_->setText(
            (clips().size() == 1
                 ? tr("One file: %1").arg(name)
                 : tr("%1 files, the first: %2").arg(countText(clips().size()), name)) +
            (warning.empty() ? QString()
                             : '\n' + tr("%1. E in the list edits its fields.")
                                          .arg(capitalised(toQString(warning)))));
    }
}

void RenderDialog::start() {
    settings_->setEnabled(false);
    render_->setEnabled(false);
    remarks_->hide();
    progress_->setRange(0, clips().size() == 1 ? 0 : static_cast<int>(clips().size()));
    progress_->setValue(0);
    progress_->show();
    close_->setText(tr("Stop"));
    jobs_.postDispensable([this, shown = choice_, isEachTake = eachTake_->isChecked(),
                           recipe = *form_->recipe(),
                           folder = folder_](const std::stop_token& stop) {
        // The files may have changed while this was open.
        db::ClipChoice choice = shown;
        choice.refused.clear();
        choice.refresh(stop);
        const std::vector clips = isEachTake ? choice.eachTake() : choice.asChosen();
        std::size_t files = 0;
        QStringList remarks = remarksOn(choice);
        const auto note = [&](std::size_t place, const Result<rendering::Rendered>& result) {
            files += result ? 1U : 0U;
            remarks << remarkOn(clips[place], result);
            jobs_.deliver([this, place] { progress_->setValue(static_cast<int>(place + 1)); });
        };
        rendering::renderClips(clips, recipe, folder, renderControl(note, stop));
        remarks.removeAll(QString());
        return [this, files, remarks, wanted = clips.size() + choice.refused.size()] {
            finish(files, wanted, remarks);
        };
    });
}

void RenderDialog::finish(std::size_t files, std::size_t wanted, const QStringList& remarks) {
    emit rendered(files, folder_);
    if (remarks.isEmpty()) {
        accept();
        return;
    }
    settings_->setEnabled(true);
    progress_->hide();
    outlook_->setText(tr("Files made: %1 of %2.").arg(countText(files), countText(wanted)));
    remarks_->setPlainText(remarks.join('\n'));
    remarks_->show();
    close_->setText(tr("Close"));
    close_->setFocus();
}

} // namespace sonomorph::ui
