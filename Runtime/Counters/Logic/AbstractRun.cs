namespace PiisDsl.Counters;

/// <summary>A run of the abstraction that stands in the way of a proof. No real system need have it.</summary>
internal sealed record AbstractRun(Abstraction Abstraction, Node Start, List<Edge> Steps)
{
    /// <summary>How it can go on forever from its last node, if that is what is wrong with it.</summary>
    public LoopSample? Loop { get; init; }

    /// <summary>What may fault in the last node, if that is what is wrong with it.</summary>
    public AbstractFault? Fault { get; init; }

    public Node Last => Steps.Count == 0 ? Start : Steps[^1].Target;

    /// <summary>A shortest run to a node.</summary>
    public static AbstractRun To(Abstraction abstraction, Node node)
    {
        var steps = new List<Edge>();
        for (; node.Arrival is var (from, by); node = from)
            steps.Add(by with { Target = node });
        steps.Reverse();
        return new AbstractRun(abstraction, node, steps);
    }
}
