namespace PiisDsl.Tests.Properties;

/// <summary>What a random model may use besides async and sync actions with choices.</summary>
[Flags]
public enum Family
{
    Plain = 0,
    Environment = 1,
    Handlers = 2,
    Composition = 4,
    Faults = 8,

    /// <summary>Agents settle into roles that each refuse other sync actions, which is what drives the cutoffs up.</summary>
    Refusers = 16,

    /// <summary>Several initial states, and hidden and visible fields.</summary>
    Secrets = 32,
    Strong = 64,

    /// <summary>The formulas have inner quantifiers and <c>deadlock</c>.</summary>
    Quantifiers = 128,

    /// <summary>The formulas have those, and all that only a fixed size admits.</summary>
    WholeLogic = 256,
}
