#include "ui/style/Dialogs.h"

#include "ui/style/Wording.h"

#include <QAbstractButton>
#include <QCoreApplication>
#include <QFileDialog>
#include <QInputDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListView>
#include <QMessageBox>

namespace sonomorph::ui {
namespace {

void present(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

void presentChooser(QFileDialog* dialog, const PathAnswer& answer) {
    // Works around Qt's non-native dialog: while a path is typed, it selects each folder on the way
    // and may keep them all selected, and then never emits `fileSelected`.
    auto* const typed = dialog->findChild<QLineEdit*>("fileNameEdit");
    auto* const list = dialog->findChild<QListView*>("listView");
    if (typed != nullptr && list != nullptr) {
        QObject::connect(typed, &QLineEdit::textEdited, list, &QListView::clearSelection);
    }
    QObject::connect(dialog, &QFileDialog::fileSelected, dialog,
                     [answer](const QString& chosen) { answer(toPath(chosen)); });
    present(dialog);
}

} // namespace

void askForFolder(QWidget* parent, const QString& title, const PathAnswer& answer) {
    auto* dialog = new QFileDialog(parent->window(), title);
    dialog->setFileMode(QFileDialog::Directory);
    dialog->setOption(QFileDialog::DontResolveSymlinks);
    presentChooser(dialog, answer);
}

void askForFile(QWidget* parent, const QString& title, const QString& filter,
                const PathAnswer& answer) {
    auto* dialog = new QFileDialog(parent->window(), title, {}, filter);
    dialog->setFileMode(QFileDialog::ExistingFile);
    presentChooser(dialog, answer);
}

void askWhereToSave(QWidget* parent, const QString& title, const QString& proposedName,
                    const PathAnswer& answer) {
    auto* dialog = new QFileDialog(parent->window(), title);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(proposedName.section('.', -1));
    dialog->selectFile(proposedName);
    presentChooser(dialog, answer);
}

void askForName(QWidget* parent, const QString& title, const QStringList& known,
                const std::function<void(const std::string&)>& answer, const QString& proposed) {
    auto* dialog = new QInputDialog(parent->window());
    dialog->setWindowTitle(title);
    dialog->setLabelText(title);
    if (!known.isEmpty()) {
        dialog->setComboBoxEditable(true);
        dialog->setComboBoxItems(known);
    }
    dialog->setTextValue(proposed);
    QObject::connect(dialog, &QInputDialog::textValueSelected, dialog,
                     [answer](const QString& name) {
                         if (!name.trimmed().isEmpty()) {
                             answer(name.trimmed().toStdString());
                         }
                     });
    present(dialog);
    for (QLineEdit* box : dialog->findChildren<QLineEdit*>()) {
        box->setAccessibleName(title);
        box->selectAll();
    }
    for (QLabel* label : dialog->findChildren<QLabel*>()) {
        label->setTextFormat(Qt::PlainText);
        label->setMinimumWidth(340);
    }
}

void askForSoundEditor(QWidget* parent, const PathAnswer& answer) {
    askForName(parent,
               QCoreApplication::translate(
                   "Dialogs", "Your sound editor: its command, or the path of its program"),
               {"audacity", "ocenaudio", "tenacity", "sonic-visualiser"}, answer);
}

void inform(QWidget* parent, const QString& title, const QString& text) {
    auto* box = new QMessageBox(parent->window());
    box->setWindowTitle(title);
    box->setTextFormat(Qt::PlainText);
    box->setText(text);
    present(box);
}

void confirm(QWidget* parent, const QString& question, const QString& consequence,
             const QString& verb, const std::function<void()>& answer) {
    auto* box = new QMessageBox(parent->window());
    box->setWindowTitle(verb);
    box->setTextFormat(Qt::PlainText);
    box->setText(question + "\n\n" + consequence);
    box->setStandardButtons(QMessageBox::Yes | QMessageBox::Cancel);
    box->setDefaultButton(QMessageBox::Cancel);
    box->button(QMessageBox::Yes)->setText(verb);
    QObject::connect(box->button(QMessageBox::Yes), &QAbstractButton::clicked, box, answer);
    present(box);
}

} // namespace sonomorph::ui
