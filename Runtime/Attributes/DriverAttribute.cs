namespace PiisDsl;

/// <summary>
/// Marks a class that holds real code against a model. A public member named as an action performs it, and one named as state observes
/// it. An agent is its index, from 0. In a test project the class becomes a test.
/// </summary>
/// <param name="model">A template or a composition.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DriverAttribute(Type model) : Attribute
{
    /// <summary>The template or composition.</summary>
    public Type Model { get; } = model;

    /// <summary>The number of agents, in all. The default is 3, or as near to that as the model allows.</summary>
    public int Agents { get; set; }

    /// <summary>The outcome with which the test passes. The default is <see cref="Outcome.Holds"/>.</summary>
    public Outcome Expect { get; set; }

    /// <summary>Chooses the runs.</summary>
    public int Seed { get; set; }

    /// <summary>The most calls to make. The default is 10,000, and up to 200,000 where that can cover the model.</summary>
    public int MaxSteps { get; set; }

    /// <summary>How long a call may block, and how long the code may then take to show what the model does.</summary>
    public int PatienceMilliseconds { get; set; } = 2000;
}
