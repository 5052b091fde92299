namespace PiisDsl.Tests.Properties.Linked;

internal enum SecondTemplate
{
    None,
    Unrelated,
    Derived,
}

/// <summary>
/// The features of a random model. Its template is Node and its environment Hub; a composition adds the template Peer. Every agent has
/// the flags A and B, and perhaps the reference R. The hub has the flag G and perhaps the reference Owner.
/// </summary>
/// <param name="Extra">A further, compound part of each agent's state.</param>
internal sealed record LinkedPlan(Topology Topology, SecondTemplate Second, bool HasReference, bool HasHub, bool HasOwner, string? Extra)
{
    public const string Pair = "[Hidden] public (bool X, Node? Y)? Pair;";
    public const string Bits = "public bool[] Bits = new bool[2];";

    /// <summary>The hub has a queue of agents.</summary>
    public bool HasQueue { get; init; }

    /// <summary>Code follows references that may be null, and counts past its range.</summary>
    public bool IsCareless { get; init; }

    public string TypeName => Second == SecondTemplate.None ? "Node" : "Both";

    public static LinkedPlan Draw(Dice dice)
    {
        var topology = dice.OneOf(Topology.None, Topology.None, Topology.Line, Topology.Ring);
        var second = dice.Percent(75) ? SecondTemplate.None : dice.OneOf(SecondTemplate.Unrelated, SecondTemplate.Derived);
        bool hasHub = dice.Percent(60);
        string? extra = dice.Percent(15) ? dice.OneOf(Pair, Bits) : null;
        return new LinkedPlan(topology, second, dice.Percent(extra is null ? 55 : 10), hasHub, hasHub && dice.Percent(60), extra)
        {
            HasQueue = hasHub && dice.Percent(15),
            IsCareless = dice.Percent(12),
        };
    }
}
