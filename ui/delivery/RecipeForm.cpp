#include "ui/delivery/RecipeForm.h"

#include "core/media/rendering/Naming.h"
#include "ui/style/Wording.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLineEdit>

namespace sonomorph::ui {
namespace {

QLayout* sideBySide(std::initializer_list<QWidget*> controls) {
    auto* line = new QHBoxLayout;
    for (QWidget* control : controls) {
        line->addWidget(control, 1);
    }
    return line;
}

} // namespace

RecipeForm::RecipeForm(QFormLayout& form, QObject* parent)
    : QObject(parent), fold_(makeChoice("renderFold", tr("Channels"),
                                        {tr("As they are"), tr("Front pair"), tr("Fold to stereo"),
                                         tr("Fold to mono")})),
      channels_(makeText("renderChannels", tr("Only these channels"), tr("All, or numbers: 1, 2"))),
      rate_(makeChoice("renderRate", tr("Sample rate"), {tr("Rate of the source")})),
      depth_(makeChoice(
          "renderDepth", tr("Depth"),
          {tr("Depth of the source"), tr("16 bits"), tr("24 bits"), tr("32-bit float")})),
      handles_(makeNumber("renderHandles", tr("Handles"), tr(" s before and after a part"),
                          {0, rendering::longestHandleS}, 2)),
      fadeIn_(makeNumber("renderFadeIn", tr("Fade in"), tr(" ms in"),
                         {0, 1000 * rendering::longestFadeS}, 0)),
      fadeOut_(makeNumber("renderFadeOut", tr("Fade out"), tr(" ms out"),
                          {0, 1000 * rendering::longestFadeS}, 0)),
      pitch_(makeNumber("renderPitch", tr("Pitch"), tr(" semitones"),
                        {rendering::lowestSemitones, rendering::highestSemitones}, 1)),
      reversed_(new QCheckBox(tr("Reversed"))),
      levelKind_(makeChoice("renderLevel", tr("Level"), {tr("Gain"), tr("One loudness")})),
      gain_(makeNumber("renderGain", tr("Gain"), tr(" dB"),
                       {-rendering::mostGainDb, rendering::mostGainDb}, 1)),
      loudness_(
          makeNumber("renderLoudness", tr("Loudness"), tr(" LUFS"), {rendering::lowestLufs, 0}, 1)),
      name_(makeText("renderName", tr("Name"), tr("As the source, or such as {ucs} {nn}"))) {
    for (const int rateHz : {22050, 32000, 44100, 48000, 88200, 96000, 192000}) {
        rate_->addItem(tr("%1 kHz").arg(QLocale().toString(rateHz / 1000.0)), rateHz);
    }
    handles_->setSingleStep(0.1);
    name_->setToolTip(
        tr("{name} is the source's name, {ucs} a UCS name made of its fields, and {n} or "
           "{nn} a number.\nAny metadata field works too, such as {category_id}."));
    form.addRow(tr("Channels"), sideBySide({fold_, channels_}));
    form.addRow(tr("Format"), sideBySide({rate_, depth_}));
    form.addRow(tr("Handles"), handles_);
    form.addRow(tr("Fades"), sideBySide({fadeIn_, fadeOut_}));
    form.addRow(tr("Pitch"), sideBySide({pitch_, reversed_}));
    form.addRow(tr("Level"), sideBySide({levelKind_, gain_, loudness_}));
    form.addRow(tr("Name"), name_);
    connect(reversed_, &QCheckBox::toggled, this, &RecipeForm::edited);
    connect(levelKind_, &QComboBox::currentIndexChanged, this, &RecipeForm::showLevelKind);
}

void RecipeForm::show(const rendering::Recipe& recipe) {
    QStringList numbers;
    for (const std::size_t place : recipe.channels) {
        numbers << QString::number(place + 1);
    }
    fold_->setCurrentIndex(static_cast<int>(recipe.fold));
    channels_->setText(numbers.join(", "));
    rate_->setCurrentIndex(std::max(rate_->findData(recipe.rateHz), 0));
    depth_->setCurrentIndex(static_cast<int>(recipe.depth));
    handles_->setValue(recipe.handlesS);
    fadeIn_->setValue(1000 * recipe.fadeInS);
    fadeOut_->setValue(1000 * recipe.fadeOutS);
    pitch_->setValue(recipe.semitones);
    reversed_->setChecked(recipe.reversed);
    levelKind_->setCurrentIndex(recipe.loudnessLufs ? 1 : 0);
    gain_->setValue(recipe.gainDb);
    loudness_->setValue(recipe.loudnessLufs.value_or(-23));
    name_->setText(toQString(recipe.nameTemplate));
    showLevelKind();
}

Result<rendering::Recipe> RecipeForm::recipe() const {
    const bool setsLoudness = levelKind_->currentIndex() == 1;
    rendering::Recipe recipe{.handlesS = handles_->value(),
                             .fold = static_cast<chain::Fold>(fold_->currentIndex()),
                             .reversed = reversed_->isChecked(),
                             .semitones = pitch_->value(),
                             .rateHz = rate_->currentData().toInt(),
                             .fadeInS = fadeIn_->value() / 1000,
                             .fadeOutS = fadeOut_->value() / 1000,
                             .loudnessLufs =
                                 setsLoudness ? std::optional(loudness_->value()) : std::nullopt,
                             .gainDb = setsLoudness ? 0 : gain_->value(),
                             .depth = static_cast<rendering::Depth>(depth_->currentIndex()),
                             .nameTemplate = name_->text().trimmed().toStdString()};
    for (const QString& number :
         channels_->text().replace(',', ' ').split(' ', Qt::SkipEmptyParts)) {
        if (number.toUInt() == 0) {
            return Failure{tr("channels are numbers from 1, such as 1, 2").toStdString()};
        }
        recipe.channels.push_back(number.toUInt() - 1);
    }
    if (const std::optional<Failure> failure = rendering::whyNoTemplate(recipe.nameTemplate)) {
        return *failure;
    }
    return recipe;
}

QComboBox* RecipeForm::makeChoice(const char* name, const QString& title,
                                  const QStringList& entries) const {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setAccessibleName(title);
    box->addItems(entries);
    connect(box, &QComboBox::currentIndexChanged, this, &RecipeForm::edited);
    return box;
}

QDoubleSpinBox* RecipeForm::makeNumber(const char* name, const QString& title,
                                       const QString& suffix, std::pair<double, double> range,
                                       int decimals) const {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(name);
    box->setAccessibleName(title);
    box->setSuffix(suffix);
    box->setDecimals(decimals);
    box->setRange(range.first, range.second);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    connect(box, &QDoubleSpinBox::valueChanged, this, &RecipeForm::edited);
    return box;
}

QLineEdit* RecipeForm::makeText(const char* name, const QString& title, const QString& hint) const {
    auto* box = new QLineEdit;
    box->setObjectName(name);
    box->setAccessibleName(title);
    box->setPlaceholderText(hint);
    box->setMaxLength(400);
    connect(box, &QLineEdit::textChanged, this, &RecipeForm::edited);
    return box;
}

void RecipeForm::showLevelKind() {
    gain_->setVisible(levelKind_->currentIndex() == 0);
    loudness_->setVisible(levelKind_->currentIndex() == 1);
}

} // namespace sonomorph::ui
