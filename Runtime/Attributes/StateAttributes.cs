namespace PiisDsl;

/// <summary>Gives the most items that a <see cref="Queue{T}"/> in the state holds. A step that leaves more in it is a fault.</summary>
/// <param name="items">The capacity.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class CapacityAttribute(int items) : Attribute
{
    /// <summary>The capacity.</summary>
    public int Items { get; } = items;
}

/// <summary>Marks state of an agent that the agent itself does not see, for <c>K</c> and <c>C</c>.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class HiddenAttribute : Attribute;

/// <summary>Marks state of the environment that every agent sees, for <c>K</c> and <c>C</c>.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class VisibleAttribute : Attribute;
