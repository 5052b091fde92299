namespace PiisDsl.Running;

/// <summary>
/// The one currency of budgets and turns. A unit of work is a step of a BDD operation, or anything else that is about as costly. Unlike
/// time, it is the same on every machine and under any load.
/// </summary>
internal static class Work
{
    /// <summary>The work that takes about a millisecond.</summary>
    public const long Millisecond = 1 << 14;

    /// <summary>The work that takes about a second.</summary>
    public const long Second = 1 << 24;

    /// <summary>Running one routine on values, or making one small object for a structure.</summary>
    public const int OfCall = 32;
}
