namespace PiisDsl;

/// <summary>What a running verification is doing.</summary>
public sealed class VerifyProgress
{
    internal VerifyProgress(string phase, int agents, long nodes, TimeSpan elapsed) =>
        (Phase, Agents, Nodes, Elapsed) = (phase, agents, nodes, elapsed);

    /// <summary>The work in hand, in words for a person.</summary>
    public string Phase { get; }

    /// <summary>The size of the system in hand; 0 while tables are built.</summary>
    public int Agents { get; }

    /// <summary>The BDD nodes in use.</summary>
    public long Nodes { get; }

    /// <summary>The time since verification began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>One line for a log.</summary>
    public override string ToString() => Agents == 0
        ? FormattableString.Invariant($"{Phase} ({Elapsed.TotalSeconds:0.0} s)")
        : FormattableString.Invariant($"{Phase} (n = {Agents}, {Nodes:N0} nodes, {Elapsed.TotalSeconds:0.0} s)");
}
