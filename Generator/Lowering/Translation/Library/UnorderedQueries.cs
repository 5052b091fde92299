using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>
/// Answers a query from the items in no order where it can: always for a set or a dictionary, and in the summary of a list.
/// </summary>
internal sealed class UnorderedQueries(MethodTranslation translation) : Translator(translation)
{
    const string IsEmpty = "System.InvalidOperationException";

    /// <param name="inOrder">Lowers the same query as a loop.</param>
    public Code[] Search(string name, Items items, Func<Binding, Code> matches, Func<Code[]> inOrder) => (name, items.Bag) switch
    {
        ("Any" or "Exists" or "Contains", { } bag) => Choose(bag, Layouts.Boolean, () => [Scans.Any(bag.Where(matches))], inOrder),
        ("All" or "TrueForAll", { } bag) =>
            Choose(bag, Layouts.Boolean, () => [Not(Scans.Any(bag.Where(item => Not(matches(item)))))], inOrder),
        ("Count", { } bag) => Choose(bag, Layouts.Integer, () => [Scans.Count(bag.Where(matches))], inOrder),
        ("First" or "FirstOrDefault" or "Last" or "LastOrDefault", { IsSummary: true } bag) =>
            Choose(bag, items.Layout, () => AtEnd(name, bag.Where(matches), items.Layout), inOrder),
        _ => inOrder(),
    };

    /// <summary><c>Min</c> or <c>Max</c>.</summary>
    public Code[] Extreme(IInvocationOperation call, Items items, Func<Code> inOrder)
    {
        if (items.Bag is not { } bag)
            return [inOrder()];
        if (Scalar.Of(call.Type) is not { } type || !call.Type.IsSameAs(items.Layout.Type))
            throw Here.Unsupported(call);

        // Of numbers that may be null, the library takes those that are not, and gives null for none.
        var numbers = type.IsNullable ? bag.Where(item => IsNotNull(Steps.Read(item)[0])) : bag;
        var beats = call.TargetMethod.Name == "Min" ? Relation.Less : Relation.Greater;
        return Choose(bag, items.Layout, Find, () => [inOrder()]);

        Code[] Find() =>
        [
            If(Scans.Any(numbers), Steps.Scoped(() => Scans.Extreme(numbers, items.Layout, beats, type.Integer.IsUnsigned64)),
                type.IsNullable ? Null : Exceptions.ThrowIf(One, IsEmpty)),
        ];
    }

    Code[] Choose(Bag bag, Layout result, Func<Code[]> unordered, Func<Code[]> inOrder)
    {
        Rules.RequireRoomToSweep();
        return bag.IsSummary ? Steps.Merge(result, give => If(new IsSummary(), give(unordered), give(inOrder))) : unordered();
    }

    Code[] AtEnd(string name, Bag bag, Layout layout) => Steps.Merge(layout, give => If(
        Scans.Any(bag),
        give(() => Scans.ItemOf(bag, ListSummary.Pick(bag, name[0] == 'F' ? End.Front : End.Back), layout)),
        give(() => name.EndsWith("OrDefault", StringComparison.Ordinal) ? Layouts.DefaultOf(layout) : Steps.Fail(layout))));
}
