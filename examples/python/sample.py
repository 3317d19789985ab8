"""A sample to outline."""

from meta import Meta


class Cache(dict, metaclass=Meta):
    """What a squirrel has put by."""

    def __init__(
        self, *nuts, limit: int = 10, **options
    ):
        self.limit = limit
# A comment at any depth closes nothing.

    @property
    def size(self) -> int:
        return len(self)

    # A method that waits.
    async def fetch(self, /, key) -> bytes | None:
        """Digs one up.

        def this_is_text(): ...
        """
        if key in self:
            def sniff(*, depth=1):
                return self[key][:depth]

            return sniff()


if __name__ == "__main__":
    def main(): print(Cache().size)
