namespace PiisDsl;

/// <summary>The model itself is at fault: a reachable action throws or leaves a range, or its code is not repeatable.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>A formula is malformed, names something that the model lacks, or lies outside the logic.</summary>
public sealed class SpecException : Exception
{
    internal SpecException(string message, int position)
        : base(message) => Position = position;

    /// <summary>The index in the formula of the first offending character.</summary>
    public int Position { get; }
}

/// <summary>A spec that was checked has another outcome than the expected one. The message is the report.</summary>
internal sealed class VerdictException(string report) : Exception(report);
