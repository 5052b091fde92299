namespace PiisDsl.Language.Programs;

/// <summary>Takes nodes apart and puts them together again. It does not look into the procedure that a node invokes.</summary>
internal static class CodeTree
{
    /// <summary>The nodes right below this one, in the order in which they run.</summary>
    public static IReadOnlyList<Code> Children(this Code code) => code switch
    {
        Number or Self or SharedEnvironment or Exit or Throw or GiveUp or IsSummary or Guess or NewGuid => [],
        Load load => ChildrenOf(load.Place),
        Store store => [.. ChildrenOf(store.Place), store.Value],
        Sequence sequence => sequence.Items,
        Conditional conditional => [conditional.Test, conditional.WhenTrue, conditional.WhenFalse],
        Block block => [block.Body],
        Loop loop => [loop.Body],
        Invoke invoke => invoke.Arguments,
        Compute compute => [compute.Left, compute.Right],
        Compare compare => [compare.Left, compare.Right],
        Cast cast => [cast.Operand],
        SameAgent same => [same.Left, same.Right],
        Precedes precedes => [precedes.Left, precedes.Right],
        FactOf fact => [fact.Agent],
        Sweep sweep => [.. sweep.Except, sweep.Body],
        Scan scan => [scan.Body],
        _ => throw Unknown(code),
    };

    /// <summary>The same node over other children. They are replaced in the order in which they run.</summary>
    public static Code Map(this Code code, Func<Code, Code> replace) => code switch
    {
        Number or Self or SharedEnvironment or Exit or Throw or GiveUp or IsSummary or Guess or NewGuid => code,
        Load load => load with { Place = Map(load.Place, replace) },
        Store store => store with { Place = Map(store.Place, replace), Value = replace(store.Value) },
        Sequence sequence => sequence with { Items = sequence.Items.Select(replace).ToValueList() },
        Conditional branch =>
            branch with { Test = replace(branch.Test), WhenTrue = replace(branch.WhenTrue), WhenFalse = replace(branch.WhenFalse) },
        Block block => block with { Body = replace(block.Body) },
        Loop loop => loop with { Body = replace(loop.Body) },
        Invoke invoke => invoke with { Arguments = invoke.Arguments.Select(replace).ToValueList() },
        Compute compute => compute with { Left = replace(compute.Left), Right = replace(compute.Right) },
        Compare compare => compare with { Left = replace(compare.Left), Right = replace(compare.Right) },
        Cast cast => cast with { Operand = replace(cast.Operand) },
        SameAgent same => same with { Left = replace(same.Left), Right = replace(same.Right) },
        Precedes precedes => precedes with { Left = replace(precedes.Left), Right = replace(precedes.Right) },
        FactOf fact => fact with { Agent = replace(fact.Agent) },
        Sweep sweep => sweep with { Except = sweep.Except.Select(replace).ToValueList(), Body = replace(sweep.Body) },
        Scan scan => scan with { Body = replace(scan.Body) },
        _ => throw Unknown(code),
    };

    /// <summary>The node and all below it, in no particular order.</summary>
    public static IEnumerable<Code> SelfAndDescendants(this Code code)
    {
        var pending = new Stack<Code>();
        pending.Push(code);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            yield return next;
            var children = next.Children();
            for (int index = children.Count - 1; index >= 0; index--)
                pending.Push(children[index]);
        }
    }

    public static ArgumentException Unknown(object node) => new($"{node.GetType().Name} is not a part of a step program.");

    static Code[] ChildrenOf(Place place) => place switch
    {
        Field { Keys: { } keys } field => [.. ChildrenOf(field with { Keys = null }), .. keys],
        Field { Offset: { } offset } field => [field.Owner, offset],
        Field field => [field.Owner],
        { Offset: { } offset } => [offset],
        _ => [],
    };

    static Place Map(Place place, Func<Code, Code> replace)
    {
        if (place is Field field)
            place = field with { Owner = replace(field.Owner) };
        if (place.Offset is not null)
            place = place with { Offset = replace(place.Offset) };
        return place is Field { Keys: { } keys } keyed ? keyed with { Keys = keys.Select(replace).ToValueList() } : place;
    }
}
