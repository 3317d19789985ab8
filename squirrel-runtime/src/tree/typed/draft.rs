//! Lets a conversion be written as a recursion, and yet take any depth on a small stack.
//!
//! A conversion recurses until it has used its share of the stack. There it *defers* the next node,
//! and each caller on the way out defers the rest of its own work. The [`Converter`] then runs
//! these jobs in order from the bottom of the stack, so fields are still read in the same order.
//!
//! A user's type is dropped by recursion, so no deep value may exist while the conversion can still
//! fail. A value that holds the result of a job is therefore only *planned*: its parts wait in
//! slots, and a flat list says how to put them together when nothing can go wrong any more.
//!
//! If the stack had room for two levels, `1+2+3+4` would go like this:
//!
//! ```text
//! recursion  enters `1+2+3+4` and `1+2+3`, and defers `1+2` and the rest of each
//! jobs       build `1+2`; read `+` and `3` and plan `_+3`; read `+` and `4` and plan `_+4`
//! plans      build `1+2+3`, and then `1+2+3+4`
//! ```

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::Cell;

use super::convert::ConvertError;
use crate::matching::native::stack_address;

/// How much of the stack a conversion uses before it defers.
const STACK_BYTES: usize = 16 << 10;

/// One conversion. What it converts to outlives `'a`.
pub struct Converter<'a> {
    stack_start: usize,
    /// The jobs that the running one has deferred, in order.
    jobs: Vec<Job<'a, ()>>,
    /// Each puts a value together from the results of earlier ones.
    plans: Vec<Box<dyn FnOnce() + 'a>>,
}

type Job<'a, T> = Box<dyn FnOnce(&mut Converter<'a>) -> T + 'a>;

type Sequel<'a, T, U> = Box<dyn FnOnce(Value<T>, &mut Converter<'a>) -> Draft<U> + 'a>;

/// A conversion to `T` that has begun.
pub struct Draft<T>(Progress<T>);

enum Progress<T> {
    Done(Outcome<T>),
    Deferred(Slot<Outcome<T>>),
}

type Outcome<T> = Result<Value<T>, ConvertError>;

enum Value<T> {
    /// It is no deeper than the recursion that made it.
    Built(T),
    Planned(Slot<T>),
}

/// Where a job or a plan leaves its result for a later one.
struct Slot<T>(Rc<Cell<Option<T>>>);

impl<'a> Converter<'a> {
    /// Runs a conversion to its end.
    pub(super) fn run<T>(start: impl FnOnce(&mut Self) -> Draft<T>) -> Result<T, ConvertError> {
        let mut converter =
            Self { stack_start: stack_address(), jobs: Vec::new(), plans: Vec::new() };
        let value = match start(&mut converter).0 {
            Progress::Done(outcome) => outcome?,
            Progress::Deferred(outcome) => {
                converter.run_jobs();
                outcome.take()?
            }
        };
        converter.plans.into_iter().for_each(|plan| plan());
        Ok(value.take())
    }

    fn run_jobs(&mut self) {
        let mut waiting = Vec::new();
        loop {
            waiting.extend(self.jobs.drain(..).rev());
            let Some(job) = waiting.pop() else { return };
            job(self);
        }
    }

    /// Converts a node: now if the stack has room, and else later. If that fails, `rescue` may give
    /// a value in place of the error.
    #[inline]
    pub(super) fn descend<T: 'a>(
        &mut self,
        convert: impl FnOnce(&mut Self) -> Draft<T> + 'a,
        rescue: impl FnOnce(ConvertError) -> Result<T, ConvertError> + 'a,
    ) -> Draft<T> {
        let planned = self.plans.len();
        let has_room = self.stack_start.abs_diff(stack_address()) < STACK_BYTES;
        let draft = if has_room { convert(self) } else { self.defer(Box::new(convert)) };
        draft.then(self, move |outcome, converter| match outcome {
            Ok(value) => value.into(),
            Err(error) => {
                converter.plans.truncate(planned);
                rescue(error).into()
            }
        })
    }

    #[cold]
    fn defer<T: 'a>(&mut self, job: Job<'a, Draft<T>>) -> Draft<T> {
        let (writer, reader) = Slot::pair();
        self.jobs.push(Box::new(move |converter| match job(converter).0 {
            Progress::Done(outcome) => writer.put(outcome.map(Value::planned)),
            Progress::Deferred(later) => {
                converter.jobs.push(Box::new(move |_| writer.put(later.take())));
            }
        }));
        Draft(Progress::Deferred(reader))
    }

    #[cold]
    fn plan<T: 'a>(&mut self, build: Box<dyn FnOnce() -> T + 'a>) -> Value<T> {
        let (writer, reader) = Slot::pair();
        self.plans.push(Box::new(move || writer.put(build())));
        Value::Planned(reader)
    }

    #[inline]
    fn join<A: 'a, B: 'a, T: 'a>(
        &mut self,
        parts: (Value<A>, Value<B>),
        build: fn(A, B) -> T,
    ) -> Value<T> {
        match parts {
            (Value::Built(first), Value::Built(second)) => Value::Built(build(first, second)),
            (first, second) => self.plan(Box::new(move || build(first.take(), second.take()))),
        }
    }

    /// Converts each of `children`, up to the first that fails.
    pub(super) fn collect<S: 'a, T: 'a>(
        &mut self,
        children: impl Iterator<Item = S> + 'a,
        convert: fn(S, &mut Self) -> Draft<T>,
    ) -> Draft<Vec<T>> {
        self.extend(Value::Built(Vec::new()), children, convert)
    }

    fn extend<S: 'a, T: 'a>(
        &mut self,
        mut items: Value<Vec<T>>,
        mut rest: impl Iterator<Item = S> + 'a,
        convert: fn(S, &mut Self) -> Draft<T>,
    ) -> Draft<Vec<T>> {
        let push = |mut items: Vec<T>, item| {
            items.push(item);
            items
        };
        while let Some(child) = rest.next() {
            match convert(child, self).0 {
                Progress::Done(Ok(item)) => items = self.join((items, item), push),
                deferred_or_failed => {
                    return Draft(deferred_or_failed).and_then(self, move |item, converter| {
                        let items = converter.join((items, item), push);
                        converter.extend(items, rest, convert)
                    });
                }
            }
        }
        items.into()
    }
}

impl<'a, T: 'a> Draft<T> {
    /// Goes on to the `next` field, unless this has failed.
    #[inline]
    pub fn and<U: 'a>(
        self,
        converter: &mut Converter<'a>,
        next: impl FnOnce(&mut Converter<'a>) -> Draft<U> + 'a,
    ) -> Draft<(T, U)> {
        // This is compiled once per field of a user's types, so all that can be is left to others.
        match self.0 {
            Progress::Done(Ok(first)) => next(converter).after(first, converter),
            other => Self(other).and_later(converter, Box::new(next)),
        }
    }

    #[cold]
    fn and_later<U: 'a>(
        self,
        converter: &mut Converter<'a>,
        next: Job<'a, Draft<U>>,
    ) -> Draft<(T, U)> {
        self.and_then(converter, |first, converter| next(converter).after(first, converter))
    }

    #[inline]
    fn after<F: 'a>(self, first: Value<F>, converter: &mut Converter<'a>) -> Draft<(F, T)> {
        self.and_then(converter, |second, converter| {
            converter.join((first, second), |first, second| (first, second)).into()
        })
    }

    /// Makes another value of this one.
    #[inline]
    pub fn map<U: 'a>(self, converter: &mut Converter<'a>, build: fn(T) -> U) -> Draft<U> {
        self.and_then(converter, move |value, converter| match value {
            Value::Built(value) => Value::Built(build(value)).into(),
            Value::Planned(slot) => converter.plan(Box::new(move || build(slot.take()))).into(),
        })
    }

    #[inline]
    fn and_then<U: 'a>(
        self,
        converter: &mut Converter<'a>,
        next: impl FnOnce(Value<T>, &mut Converter<'a>) -> Draft<U> + 'a,
    ) -> Draft<U> {
        match self.0 {
            Progress::Done(Ok(value)) => next(value, converter),
            Progress::Done(Err(error)) => Err(error).into(),
            Progress::Deferred(slot) => Self::resume(slot, converter, Box::new(next)),
        }
    }

    #[cold]
    fn resume<U: 'a>(
        slot: Slot<Outcome<T>>,
        converter: &mut Converter<'a>,
        next: Sequel<'a, T, U>,
    ) -> Draft<U> {
        converter.defer(Box::new(move |converter| match slot.take() {
            Ok(value) => next(value, converter),
            Err(error) => Err(error).into(),
        }))
    }

    #[inline]
    fn then<U: 'a>(
        self,
        converter: &mut Converter<'a>,
        next: impl FnOnce(Outcome<T>, &mut Converter<'a>) -> Draft<U> + 'a,
    ) -> Draft<U> {
        match self.0 {
            Progress::Done(outcome) => next(outcome, converter),
            Progress::Deferred(slot) => {
                converter.defer(Box::new(move |converter| next(slot.take(), converter)))
            }
        }
    }
}

impl<T> From<Result<T, ConvertError>> for Draft<T> {
    #[inline]
    fn from(result: Result<T, ConvertError>) -> Self {
        Self(Progress::Done(result.map(Value::Built)))
    }
}

impl<T> From<Value<T>> for Draft<T> {
    #[inline]
    fn from(value: Value<T>) -> Self {
        Self(Progress::Done(Ok(value)))
    }
}

impl<T> Value<T> {
    /// The value, once the plans before the caller have run.
    fn take(self) -> T {
        match self {
            Self::Built(value) => value,
            Self::Planned(slot) => slot.take(),
        }
    }

    /// The same value, in a form that makes whatever holds it wait.
    fn planned(self) -> Self {
        match self {
            Self::Built(value) => Self::Planned(Slot(Rc::new(Cell::new(Some(value))))),
            planned => planned,
        }
    }
}

impl<T> Slot<T> {
    fn pair() -> (Self, Self) {
        let cell = Rc::new(Cell::new(None));
        (Self(Rc::clone(&cell)), Self(cell))
    }

    fn put(self, value: T) {
        self.0.set(Some(value));
    }

    fn take(self) -> T {
        self.0.take().expect("jobs and plans run in the order in which they were made")
    }
}
