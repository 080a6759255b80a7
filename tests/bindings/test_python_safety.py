"""Wrong arguments, failures, and exceptions in callbacks."""

import copy
import inspect
import itertools
import pickle
import signal
import warnings

import harness
from package import BEND, bm, np

ODD = [None, -1, 2**32, 2**70, 1.5, "x", "a\0b", b"x", (), (1, 2), (2**40, 0, -1), object()]


class Safety(harness.Case):
    def setUp(self):
        super().setUp()
        self.model = bm.read(BEND)

    def test_errors_have_their_place(self):
        path = self.folder / "rules.yaml"
        path.write_text("conditions:\n  - {nonsense: 1}\n")
        with self.assertRaises(bm.DataError) as caught:
            bm.apply_conditions(self.model, path)
        for error in (caught.exception, pickle.loads(pickle.dumps(caught.exception))):
            self.assertEqual((error.file, error.line), (str(path), 2))
        self.assertRaises(OSError, bm.read, self.folder / "missing")
        self.assertRaises(bm.LimitError, bm.read, BEND,
                          context=bm.Context(limits={bm.Limit.BLOCKS: 3}))
        self.assertRaises(bm.UnsupportedError, bm.mesh, self.model)

    def test_closed_handles(self):
        blocks, join = self.model.blocks, self.model.connections[0]
        with copy.deepcopy(self.model):
            self.assertEqual(join.index, 0)
        self.model.close()
        for use in (lambda: blocks[0], lambda: join.name, lambda: bm.merge(self.model)):
            self.assertRaises(bm.ArgumentError, use)
        self.assertEqual(repr(join), "<Connection closed>")

    def test_closing_during_a_call(self):
        context = bm.Context(progress=lambda *_: self.model.close())
        self.assertEqual(bm.merge(self.model, effort=0, context=context).cell_count, 576)

    def test_wrong_arguments(self):
        block, field = self.model.blocks[0], bm.Field(bm.Halo(self.model))
        shape, huge = field.halo.blocks[0].shape, bm.Range((0, 0, 0), [10**6] * 3)
        for error, use in [
                (IndexError, lambda: self.model.blocks[48]), (TypeError, lambda: bm.merge(block)),
                (TypeError, bm.Block), (TypeError, lambda: pickle.dumps(block)),
                (ValueError, lambda: bm.read(None)), (TypeError, lambda: bm.read(5)),
                (ValueError, lambda: bm.read(f"{BEND}\0")),
                (ValueError, lambda: bm.split(self.model, 2**32 + 2)),
                (ValueError, lambda: bm.merge(self.model, effort=2**32)),
                (ValueError, lambda: block.point((2**64, 0, 0))),
                (ValueError, lambda: block.point((0, 0))),
                (ValueError, lambda: block.copy_points(out=np.empty(3))),
                (bm.ArgumentError, lambda: block.copy_points(huge)),
                (bm.ArgumentError, lambda: block.copy_iblank(huge)),
                (ValueError, lambda: bm.Motion(shift=(1, 2))),
                (TypeError, lambda: bm.Source.from_callbacks((2, 2, 2), print, iblank=5)),
                (ValueError, lambda: bm.Source(np.zeros((2, 3)), np.zeros((3, 2)))),
                (TypeError, lambda: field.bind(0, np.zeros(shape, np.float32))),
                (ValueError, lambda: field.bind(0, np.broadcast_to(0.0, shape))),
                (ValueError, lambda: field.bind(48)), (ValueError, field.exchange)]:
            self.assertRaises(error, use)

    def test_no_odd_argument_crashes(self):
        block = self.model.blocks[0]
        makers = [lambda: bm, lambda: block, lambda: block.superblock, lambda: block.range,
                  bm.Transform, bm.Builder, lambda: bm.Source([0, 1]),
                  lambda: bm.Field(bm.Halo(self.model))]
        refused = 0
        for make in makers:
            for name in dir(make()):
                target = make()
                function = inspect.getattr_static(target, name)
                if name.startswith("_") or not inspect.isroutine(function):
                    continue
                function = getattr(target, name)
                count = sum(each.kind == each.POSITIONAL_OR_KEYWORD
                            for each in inspect.signature(function).parameters.values())
                for first, other in itertools.product([self.model, *ODD], ODD):
                    try:
                        function(*([first] + [other] * count)[:count])
                    except (bm.Error, TypeError, ValueError):
                        refused += 1
        self.assertGreater(refused, 5000)

    def test_callbacks_end_the_call(self):
        for error, progress in [(bm.CancelledError, lambda *_: True),
                                (ZeroDivisionError, lambda *_: 1 / 0)]:
            self.assertRaises(error, bm.merge, self.model, context=bm.Context(progress=progress))
        motions = [bm.Motion(shift=(99, 0, 0))]
        self.assertRaises(ZeroDivisionError, bm.connect, self.model, motions=motions,
                          context=bm.Context(warning=lambda _: 1 / 0))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertRaises(bm.GridWarning, bm.connect, self.model, motions=motions)

    def test_ctrl_c_cancels(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        heard = []

        def interrupt(task, done):
            heard.append(done)
            signal.raise_signal(signal.SIGINT)

        self.assertRaises(KeyboardInterrupt, bm.merge, self.model, effort=1000,
                          context=bm.Context(progress=interrupt))
        self.assertEqual(len(heard), 1)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)


if __name__ == "__main__":
    harness.main()
