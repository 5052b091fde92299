namespace PiisDsl;

/// <summary>What verification found.</summary>
public enum Outcome
{
    /// <summary>The spec was proved for every size that was asked about.</summary>
    Holds,

    /// <summary>Some system violates the spec, and the verdict has the run that shows it.</summary>
    Fails,

    /// <summary>Neither was proved. The verdict says what was checked and why it stopped.</summary>
    Inconclusive,
}
