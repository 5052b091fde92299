using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>What a test tells of the registers that it compares.</summary>
/// <param name="evaluate">Runs code from a valuation, which it may change.</param>
internal sealed class RangeNarrowing(Func<Valuation?, Code, (Valuation? After, Interval Value)> evaluate)
{
    static Relation Opposite(Relation relation) => relation switch
    {
        Relation.Equal => Relation.NotEqual,
        Relation.NotEqual => Relation.Equal,
        Relation.Less => Relation.GreaterOrEqual,
        Relation.LessOrEqual => Relation.Greater,
        Relation.Greater => Relation.LessOrEqual,
        Relation.GreaterOrEqual => Relation.Less,
        _ => throw new ArgumentOutOfRangeException(nameof(relation)),
    };

    static Relation Mirrored(Relation relation) => relation switch
    {
        Relation.Equal or Relation.NotEqual => relation,
        Relation.Less => Relation.Greater,
        Relation.LessOrEqual => Relation.GreaterOrEqual,
        Relation.Greater => Relation.Less,
        Relation.GreaterOrEqual => Relation.LessOrEqual,
        _ => throw new ArgumentOutOfRangeException(nameof(relation)),
    };

    /// <summary>The register that holds the value of some code once it has run.</summary>
    static int? HolderOf(Code code) => code switch
    {
        Load { Place: Register { Offset: null } register } => register.Index,
        Store { Place: Register { Offset: null } register } => register.Index,
        Sequence { Items: [.., var last] } => HolderOf(last),
        _ => null,
    };

    public (Valuation? WhenTrue, Valuation? WhenFalse) Split(Valuation? start, Code test)
    {
        switch (test)
        {
            case var _ when Negated(test) is { } opposite:
                var (whenTrue, whenFalse) = Split(start, opposite);
                return (whenFalse, whenTrue);
            case Sequence { Items: [.., var last] items }:
                return Split(items.Take(items.Count - 1).Aggregate(start, (known, item) => evaluate(known, item).After), last);
            case Conditional inner:
                var sides = Split(start, inner.Test);
                var (first, second) = (Split(sides.WhenTrue, inner.WhenTrue), Split(sides.WhenFalse, inner.WhenFalse));
                return (Valuation.Join(first.WhenTrue, second.WhenTrue), Valuation.Join(first.WhenFalse, second.WhenFalse));

            // In i++ < 3 the test bounds the counter itself.
            case Compare { Left: Sequence { Items: [Store { Value: Load counter } copy, Store step, Load old] } } compare
                when counter.Place == step.Place && copy.Place == old.Place && IsIdle(step.Value)
                    && compare.Right is Number or Load { Place: Field { Offset: null } } && counter.Place is Register:
                var bounded = Split(start, compare with { Left = counter });
                return (evaluate(bounded.WhenTrue, compare.Left).After, evaluate(bounded.WhenFalse, compare.Left).After);
            case Compare compare:
                return Split(start, compare);
            default:
                var (after, value) = evaluate(start, test);
                return (value == Interval.Of(0) ? null : after?.Clone(), value == Interval.Of(1) ? null : after);
        }
    }

    (Valuation? WhenTrue, Valuation? WhenFalse) Split(Valuation? start, Compare compare)
    {
        var (between, left) = evaluate(start, compare.Left);
        var (current, right) = evaluate(between, compare.Right);
        bool isOrdering = compare.Relation is not (Relation.Equal or Relation.NotEqual);
        if (current is null || (compare.IsUnsigned64 && (left.Min < 0 || right.Min < 0)) || left == Interval.None || right == Interval.None)
            return (current?.Clone(), current);

        // An ordering is false with null, so its falsehood says nothing.
        return (Assume(compare.Relation), isOrdering && (left.MayBeNull || right.MayBeNull) ? current : Assume(Opposite(compare.Relation)));

        Valuation? Assume(Relation relation)
        {
            var narrowed = left.Where(relation, right);
            if (narrowed is { HasNumbers: false, MayBeNull: false })
                return null;
            var result = current.Clone();
            if (HolderOf(compare.Left) is { } first && IsIdle(compare.Right))
                result[first] = narrowed;
            if (HolderOf(compare.Right) is { } second)
                result[second] = right.Where(Mirrored(relation), left);
            return result;
        }
    }
}
