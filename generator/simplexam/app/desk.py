"""All that one running app holds."""

from pathlib import Path
from threading import RLock

from simplexam.app.building import Build
from simplexam.app.checking import Checked
from simplexam.app.draft import Draft, DraftState
from simplexam.app.folder import HomeFolder
from simplexam.app.preview import Previews
from simplexam.app.spec_text import SpecText
from simplexam.app.words import refusal
from simplexam.exam.spec.seeds import fresh_seed
from simplexam.model.errors import InputError


class Desk:
    """Hold the `lock` to use the draft. Drawing and typesetting go without it."""

    def __init__(self, spec: Path) -> None:
        if spec.is_dir():
            spec /= "exam.toml"
        if spec.suffix.lower() != ".toml":
            raise refusal("not_toml", name=str(spec))
        if not spec.absolute().parent.is_dir():
            raise refusal("no_folder", name=str(spec.parent))
        self.lock = RLock()
        self.home = HomeFolder(spec.absolute().parent)
        self.draft = Draft(self.home, self.home.path / spec.name)
        self.previews = Previews()
        self.build: Build | None = None
        # Why the last try to save failed.
        self.trouble: InputError | None = None
        self._checked: Checked | None = None

    @property
    def checked(self) -> Checked:
        text = self.draft.state.text
        if not self._checked or not self._checked.holds_for(text):
            self._checked = Checked(self.home, self.draft.path, text)
        return self._checked

    @property
    def seed(self) -> int:
        exam = self.checked.head
        return exam.spec.seed if exam and exam.spec.seed is not None else self.draft.seed

    @property
    def out(self) -> Path:
        """The folder that `simplexam exam` writes to, when it is run in the app's."""
        path = self.home.path / "output" / f"{self.draft.path.stem}-{self.seed}"
        self.home.inside(path, deep=True)
        return path

    def form(self, lang: str) -> SpecText:
        """A copy to edit. A new exam is in the language of the pages."""
        text = self.draft.state.text
        form = SpecText.parse(text if text.strip() else f'lang = "{lang}"\n')
        if form is None:
            raise refusal("only_text")
        return form

    def edited(self, form: SpecText, typed_in: str | None = None, *, reshapes: bool = False) -> None:
        """Without a seed the file would not give the problems that the preview shows."""
        if "seed" not in form.table(None):
            self.draft.seed = fresh_seed() if typed_in == "seed" else self.draft.seed
            form.set(None, ["seed"], self.draft.seed)
        self.change(self.draft.state._replace(text=str(form)), typed_in, reshapes=reshapes)

    def change(self, state: DraftState, typed_in: str | None = None, *, reshapes: bool = False) -> None:
        self.draft.change(state, typed_in, reshapes=reshapes)
        self.save()

    def save(self) -> None:
        """Only a sound specification reaches the file."""
        self.trouble = None
        try:
            if self.checked.exam:
                self.draft.save()
        except InputError as error:
            self.trouble = error

    def catch_up(self) -> None:
        """With what has happened outside: a file that was edited, or a build that has ended."""
        self.draft.follow_disk()
        built = self.build.source.unwanted if self.build and self.build.state == "done" else ()
        if set(built) & set(self.draft.state.unwanted):
            self.draft.forget(built)
        if not self.draft.is_saved and self.draft.path.exists():
            self.save()

    def close(self) -> None:
        if self.build:
            self.build.cancel()
