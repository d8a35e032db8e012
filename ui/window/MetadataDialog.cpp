#include "ui/window/MetadataDialog.h"

#include "core/media/metadata/UcsList.h"
#include "ui/style/Controls.h"
#include "ui/style/FieldWording.h"
#include "ui/style/Wording.h"

#include <QCompleter>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostEditedFields = 60;

/// Completes UCS categories, such as "DOORWood  doors, wood", from any substring.
QCompleter* categoryCompleter(QObject* parent) {
    QStringList entries;
    for (const metadata::UcsCategory& entry : metadata::builtInUcsList()) {
        entries << toQString(entry.id) + "  " +
                       toQString(entry.category + ", " + entry.subCategory).toLower();
    }
    auto* completer = new QCompleter(entries, parent);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    return completer;
}

} // namespace

MetadataDialog::MetadataDialog(std::size_t soundCount,
                               std::span<const std::optional<db::SoundRow>> rows, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Metadata of %1").arg(soundCountText(soundCount)));
    resize(560, 400);
    std::vector<std::string> fields{"description", "category_id", "keywords", "library",
                                    "designer"};
    for (const std::optional<db::SoundRow>& row : rows) {
        for (const auto& [field, value] : row ? row->fields : Values()) {
            if (fields.size() < mostEditedFields && std::ranges::count(fields, field) == 0) {
                fields.push_back(field);
            }
        }
    }
    auto* content = new QWidget;
    auto* form = new QFormLayout(content);
    for (const std::string& field : fields) {
        addField(*form, field, rows);
    }
    auto* otherName = new QLineEdit;
    auto* otherText = new QLineEdit;
    for (const auto& [box, name, hint] : {std::tuple{otherName, "otherName", tr("Another field")},
                                          {otherText, "otherText", tr("Its value")}}) {
        box->setObjectName(name);
        box->setPlaceholderText(hint);
        box->setAccessibleName(hint);
    }
    otherName->setMaximumWidth(120);
    form->addRow(otherName, otherText);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    for (QAbstractButton* button : buttons->buttons()) {
        button->setIcon({});
    }
    QPushButton* revert =
        buttons->addButton(tr("Back to the files' own"), QDialogButtonBox::ResetRole);
    revert->setObjectName("revertMetadata");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(scrolling(content), 1);
    layout->addWidget(
        plainLabel(tr("Edits are kept in the library. The files stay as they are."), "faint"));
    layout->addWidget(buttons);
    findChild<QLineEdit*>("field:description")->setFocus();

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this, otherName, otherText] {
        if (!otherName->text().trimmed().isEmpty()) {
            typed_[otherName->text().toStdString()] = otherText->text().toStdString();
        }
        emit edited(typed_, false);
        accept();
    });
    connect(revert, &QPushButton::clicked, this, [this] {
        emit edited({}, true);
        accept();
    });
}

void MetadataDialog::addField(QFormLayout& form, const std::string& field,
                              std::span<const std::optional<db::SoundRow>> rows) {
    const auto valueIn = [&field](const std::optional<db::SoundRow>& row) {
        return row && row->fields.contains(field) ? row->fields.at(field) : std::string();
    };
    const bool isShared = !rows.empty() && std::ranges::adjacent_find(rows, std::not_equal_to(),
                                                                      valueIn) == rows.end();
    auto* box = new QLineEdit(isShared ? toQString(valueIn(rows.front())) : QString());
    box->setObjectName("field:" + toQString(field));
    box->setAccessibleName(fieldTitle(field));
    box->setPlaceholderText(isShared ? QString() : tr("Each keeps its own"));
    box->setCursorPosition(0);
    const bool isCategory = field == "category_id";
    if (isCategory) {
        box->setCompleter(categoryCompleter(box));
    }
    connect(box, &QLineEdit::textChanged, this, [=, this](const QString& text) {
        typed_[field] = (isCategory ? text.section("  ", 0, 0) : text).toStdString();
        if (text.isEmpty() && !isShared) {
            typed_.erase(field);
        }
    });
    form.addRow(plainLabel(fieldTitle(field)), box);
}

} // namespace sonomorph::ui
