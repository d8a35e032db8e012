#include "ui/preferences/GeneralPage.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace sonomorph::ui {
namespace {

using DeviceList = QList<std::pair<QString, QString>>; ///< each device's id and display name

QComboBox* makeChoice(const char* name) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setFocusPolicy(Qt::StrongFocus);
    return box;
}

/// The chosen device stays in the list while it is unplugged.
void listDevices(QComboBox& box, const DeviceList& devices, const QString& chosen) {
    box.clear();
    box.addItem(GeneralPage::tr("System default"), QString(""));
    for (const auto& [id, name] : devices) {
        box.addItem(name, id);
    }
    if (box.findData(chosen) < 0) {
        box.addItem(GeneralPage::tr("%1 (not connected)").arg(chosen), chosen);
    }
    box.setCurrentIndex(box.findData(chosen));
}

} // namespace

GeneralPage::GeneralPage(const Subjects& subjects, QWidget* parent)
    : QWidget(parent), form_(new QFormLayout(this)) {
    form_->setVerticalSpacing(4);
    addSwitch(*subjects.lightTheme);
    addHeading(tr("Listening"));
    addOutputs(subjects.playback);
    addMicrophones(subjects.imitator);
    for (QAction* action : subjects.playingSwitches) {
        addSwitch(*action);
    }
    addHeading(tr("Library"));
    for (QAction* action : subjects.searchSwitches) {
        addSwitch(*action);
    }
    addWatching(subjects.scans);
    addHeading(tr("Delivering"));
    addEditor(subjects.handoff);
}

void GeneralPage::addHeading(const QString& title) {
    QLabel* heading = headingLabel(title);
    heading->setContentsMargins(0, 8, 0, 0);
    form_->addRow(heading);
}

void GeneralPage::addField(const QString& title, QWidget* field) {
    field->setAccessibleName(title);
    form_->addRow(plainLabel(title), field);
}

void GeneralPage::addSwitch(QAction& action) {
    auto* box = new QCheckBox(action.text());
    box->setObjectName("prefer:" + action.objectName());
    box->setAccessibleName(action.text());
    box->setChecked(action.isChecked());
    box->setEnabled(action.isEnabled());
    connect(box, &QCheckBox::clicked, &action, &QAction::trigger);
    connect(&action, &QAction::toggled, box, &QCheckBox::setChecked);
    form_->addRow(box);
}

void GeneralPage::addOutputs(Playback& playback) {
    QComboBox* box = makeChoice("output");
    addField(tr("Output"), box);
    const auto list = [box, &playback] {
        DeviceList devices;
        for (const AudioOutput& output : playback.outputs()) {
            devices.emplace_back(QString::fromUtf8(output.id), output.name);
        }
        listDevices(*box, devices, QString::fromUtf8(playback.chosenOutput()));
    };
    list();
    connect(&playback, &Playback::outputsChanged, box, list);
    connect(box, &QComboBox::activated, this,
            [box, &playback] { playback.chooseOutput(box->currentData().toString().toUtf8()); });
}

void GeneralPage::addMicrophones(Imitator& imitator) {
    QComboBox* box = makeChoice("microphone");
    addField(tr("Microphone"), box);
    const auto list = [box, &imitator](std::vector<live::InputDevice> inputs) {
        std::ranges::stable_sort(inputs, {}, &live::InputDevice::isMonitor);
        DeviceList devices;
        for (const live::InputDevice& input : inputs) {
            const QString name = toQString(input.description);
            devices.emplace_back(toQString(input.name),
                                 input.isMonitor ? tr("%1 (what it plays)").arg(name) : name);
        }
        listDevices(*box, devices, imitator.device());
    };
    list({});
    connect(&imitator, &Imitator::devicesListed, box, list);
    imitator.listDevices();
    connect(box, &QComboBox::activated, this,
            [box, &imitator] { imitator.chooseDevice(box->currentData().toString()); });
}

void GeneralPage::addWatching(Scans& scans) {
    auto* watch = new QAction(tr("Watch folders for changes"), this);
    watch->setObjectName("watchFolders");
    watch->setCheckable(true);
    watch->setChecked(scans.isWatching());
    connect(watch, &QAction::toggled, &scans, &Scans::setWatching);
    addSwitch(*watch);
}

void GeneralPage::addEditor(Handoff& handoff) {
    Handoff::Places& places = handoff.places();
    addPlace("clipFolder", tr("Folder for rendered clips"), places.clipFolder,
             [this](const PathAnswer& answer) {
                 askForFolder(this, tr("Folder for rendered clips"), answer);
             });
    addPlace("openInProgram", tr("Program for “Open in”"), places.program,
             [this](const PathAnswer& answer) { askForSoundEditor(this, answer); });

    QComboBox* editor = makeChoice("timeline");
    editor->setAccessibleName(tr("Spot to"));
    editor->addItem("Ardour", static_cast<int>(spotting::Editor::Ardour));
    editor->addItem("REAPER", static_cast<int>(spotting::Editor::Reaper));
    editor->setCurrentIndex(editor->findData(static_cast<int>(places.timeline.editor)));
    connect(editor, &QComboBox::activated, this, [editor, &places] {
        places.timeline.editor = static_cast<spotting::Editor>(editor->currentData().toInt());
    });
    QPushButton* prepare = pushButton("prepareTimeline", tr("Prepare it for spotting…"));
    connect(prepare, &QPushButton::clicked, &handoff, &Handoff::prepareTimeline);
    connect(&handoff, &Handoff::timelinePrepared, this,
            [this](const QString& steps) { inform(this, tr("Spotting"), steps); });
    auto* line = new QHBoxLayout;
    line->addWidget(editor, 1);
    line->addWidget(prepare);
    form_->addRow(plainLabel(editor->accessibleName()), line);

    addPlace(
        "reaperProgram", tr("Where REAPER is"), places.timeline.program,
        [this](const PathAnswer& answer) { askForFile(this, tr("REAPER’s program"), {}, answer); });
}

void GeneralPage::addPlace(const char* name, const QString& title, std::filesystem::path& place,
                           const std::function<void(const PathAnswer&)>& ask) {
    QPushButton* button = pushButton(name, title);
    button->setProperty("role", "field");
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    const auto show = [button, &place] {
        const QString path = pathText(place);
        button->setText(place.empty() ? tr("Choose…")
                                      : plainCaption(button->fontMetrics().elidedText(
                                            path, Qt::ElideLeft, 340)));
        button->setToolTip(plainTooltip(path));
        button->setAccessibleDescription(path);
    };
    show();
    connect(button, &QPushButton::clicked, this, [ask, show, &place] {
        ask([show, &place](const std::filesystem::path& chosen) {
            place = chosen;
            show();
        });
    });
    addField(title, button);
}

} // namespace sonomorph::ui
