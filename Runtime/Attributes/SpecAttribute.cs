namespace PiisDsl;

/// <summary>States a property of a template or composition. In a test project it becomes a test.</summary>
/// <param name="name">A C# identifier: the name of the test, and of the member of the generated <c>Specs</c> class.</param>
/// <param name="formula">The property, such as <c>forall i, j: AG (i.Halted -> K(i, j.InGoal))</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class SpecAttribute(string name, string formula) : Attribute
{
    /// <summary>The spec's name.</summary>
    public string Name { get; } = name;

    /// <summary>The spec's formula.</summary>
    public string Formula { get; } = formula;

    /// <summary>Considers only the runs in which whatever stays enabled keeps moving. Nearly every "eventually" needs it.</summary>
    public bool Fair { get; set; }

    /// <summary>Checks the system of this many agents alone. The formula may then use the whole logic.</summary>
    public int Agents { get; set; }

    /// <summary>The outcome with which the test passes. The default is <see cref="Outcome.Holds"/>.</summary>
    public Outcome Expect { get; set; }

    /// <summary>This spec's default for <see cref="VerifyOptions.TimeLimit"/>, in seconds.</summary>
    public int TimeLimitSeconds { get; set; }

    /// <summary>This spec's default for <see cref="VerifyOptions.MemoryLimitMegabytes"/>.</summary>
    public int MemoryLimitMegabytes { get; set; }

    /// <summary>This spec's default for <see cref="VerifyOptions.MaxAgents"/>.</summary>
    public int MaxAgents { get; set; }

    /// <summary>This spec's default for <see cref="VerifyOptions.MaxLocalStates"/>.</summary>
    public int MaxLocalStates { get; set; }
}
