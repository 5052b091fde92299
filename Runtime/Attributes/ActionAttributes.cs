namespace PiisDsl;

/// <summary>Marks a method as a step that one agent takes. Each combination of its arguments is an action of its own.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class AsyncAttribute : Attribute
{
    /// <summary>The bool field, property or method that enables the action. A method takes no parameters or the action's own.</summary>
    public string? When { get; set; }

    /// <summary>Fairness never forces the action, as suits a crash or a new request.</summary>
    public bool Optional { get; set; }

    /// <summary>On a fair run, an agent for which the action is enabled again and again takes it again and again.</summary>
    public bool Strong { get; set; }
}

/// <summary>Marks a method as a step that all agents take together, with the same arguments, if all of them can.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SyncAttribute : Attribute
{
    /// <inheritdoc cref="AsyncAttribute.When"/>
    public string? When { get; set; }

    /// <inheritdoc cref="AsyncAttribute.Optional"/>
    public bool Optional { get; set; }
}

/// <summary>Marks a method that every remaining agent runs in an async action's step. If one cannot, the action is disabled.</summary>
/// <param name="action">The action's name: <c>nameof(Write)</c>, or <c>"Writer.Write"</c> for an action of another type.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnOthersAttribute(string action) : Attribute
{
    /// <summary>The action that the handler answers.</summary>
    public string Action { get; } = action;

    /// <summary>The bool field, property or method that enables the handler. A method takes no parameters or the handler's own.</summary>
    public string? When { get; set; }
}

/// <summary>Marks a method that exactly one other agent runs in the step of an async action. If none can, the action is disabled.</summary>
/// <param name="action">The action's name: <c>nameof(Read)</c>, or <c>"Reader.Read"</c> for an action of another type.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnPartnerAttribute(string action) : Attribute
{
    /// <inheritdoc cref="OnOthersAttribute.Action"/>
    public string Action { get; } = action;

    /// <inheritdoc cref="OnOthersAttribute.When"/>
    public string? When { get; set; }
}

/// <summary>
/// Marks the method that runs once on a new instance. Each combination of its arguments gives an initial state, unless it returns false.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class InitialAttribute : Attribute;
