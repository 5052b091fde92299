using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>At least one member goes from a place of one census to a place of the next.</summary>
internal readonly record struct Flow(int From, int To);

/// <summary>An abstract step.</summary>
/// <param name="Action">Null for the silent step.</param>
/// <param name="Initiator">Its place before the step, or <see cref="Partition.Nobody"/>.</param>
/// <param name="Flows">Where every member goes, the initiator first. It is empty if fairness plays no part.</param>
internal sealed record Edge(Node Target, JointAction? Action, int Choice, int Initiator, Flow[] Flows);

/// <summary>A routine or a proposition that may fault in some real state behind a census.</summary>
/// <param name="Component">The name of the template or environment whose <paramref name="Code"/> it is.</param>
/// <param name="Result">How it faults. <see cref="CallResult.RangeFault"/> has the field, if one leaves its range.</param>
internal sealed record AbstractFault(string Component, string Code, CallResult Result)
{
    /// <summary>The step in which it does; null for a proposition.</summary>
    public Edge? Step { get; init; }

    /// <summary>"Tank.Fill sets Tank.Level to 4, outside 0..3".</summary>
    public override string ToString() =>
        $"{Component}.{Code} {Result.Fault ?? (Result.Status == CallStatus.NeverReturns ? Call.NeverReturns : "faults")}";
}

/// <summary>A census with its steps.</summary>
internal sealed class Node(Census census)
{
    public Census Census => census;

    /// <summary>Its position in the graph.</summary>
    public int Index { get; set; }

    /// <summary>How many of its groups were taken for one agent when its steps were found.</summary>
    public int LoneAgents { get; set; }

    public List<Edge> Edges { get; set; } = [];

    /// <summary>The nodes that take its place: two that settle a comparison of counts, or one with weaker facts.</summary>
    public Node[]? Parts { get; set; }

    /// <summary>The last step of a shortest way here.</summary>
    public (Node From, Edge By)? Arrival { get; init; }

    /// <summary>A step from here that may fault.</summary>
    public AbstractFault? Fault { get; set; }

    /// <summary>In some real state that this stands for, an action may be enabled.</summary>
    public bool MayStep { get; set; }

    /// <summary>In each real state that this stands for, an action is enabled.</summary>
    public bool SurelySteps { get; set; }

    /// <summary>By place, the <see cref="FairnessBits"/> of the units that are surely enabled for each of its members.</summary>
    public ulong[] EnabledUnits { get; set; } = [];

    /// <summary>The choices of non-optional sync actions that are surely enabled.</summary>
    public List<(JointAction Action, int Choice)> DueSyncs { get; } = [];

    public void ForgetSteps()
    {
        (Edges, MayStep, SurelySteps) = ([], false, false);
        DueSyncs.Clear();
    }
}
