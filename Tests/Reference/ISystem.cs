namespace PiisDsl.Tests.Reference;

/// <summary>One system, for the reference checker. The agents' numbers rise with their places in a topology.</summary>
internal interface ISystem
{
    StateGraph Graph { get; }

    /// <summary>Agents of one template are interchangeable, so one assignment of agents to a claim's variables stands for all.</summary>
    bool IsSymmetric { get; }

    /// <summary>The agents of a template or, for null, all agents.</summary>
    IEnumerable<int> AgentsOf(string? template);

    /// <summary>A bool as 0 or 1, an enum as its number, and a reference as the number of its agent.</summary>
    /// <param name="agent">Null for the environment.</param>
    /// <param name="member">What follows the first dot.</param>
    long? Read(int node, int? agent, string member);

    /// <summary>The value of a constant or of an enum's member, named as in the formula.</summary>
    long Constant(string name);

    /// <summary>What an agent sees. It cannot tell two nodes apart for which this is equal.</summary>
    object Seen(int node, int agent);

    bool IsDeadlock(int node);
}
