namespace PiisDsl;

/// <summary>How the agents of a template are arranged.</summary>
public enum Topology
{
    /// <summary>They have no order and no neighbours.</summary>
    None,

    /// <summary>They stand in a row. The first has no <c>Previous</c>, and the last no <c>Next</c>.</summary>
    Line,

    /// <summary>They stand in a circle, in which the first follows the last.</summary>
    Ring,
}
