using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Works out which action a handler names: <c>nameof(X)</c>, <c>nameof(Type.X)</c>, <c>"X"</c> or <c>"Type.X"</c>.</summary>
internal static class HandlerReader
{
    /// <param name="scope">The type in which the attribute stands.</param>
    public static RoutineReading WithTarget(RoutineReading handler, INamedTypeSymbol scope, ReadingContext context)
    {
        if (context.Type.IsEnvironment())
            context.Report(BadHandler, handler.Method, "Only agents have handlers; let the action take the environment as a parameter");
        else if (handler.EnvironmentParameter is { } parameter)
            context.Report(BadHandler, parameter, "A handler cannot take the environment; let the action pass what it needs as a choice");

        var argument = handler.Attribute.Argument(0);
        string text = handler.Attribute.ConstructorArguments[0].Value as string ?? "";
        int dot = text.LastIndexOf('.');
        string? owner = dot < 0 ? null : text.Substring(0, dot);
        var type = owner is null ? argument.NameofQualifier(context) : FindType(owner, context);

        // Only a derived type that names its base template can mean other agents than its own kind.
        if (type is not null && context.Type.IsOrInherits(type) && (type.Role() != TypeRole.Template || type.IsOrInherits(scope)))
            type = context.Type;

        return handler with
        {
            Shape = handler.Shape with { TargetAction = text.Substring(dot + 1), TargetOwner = type?.Name ?? owner },
            NamedType = type,
            TargetType = type,
        };
    }

    /// <summary>The method of the action that a handler answers, if the handler's own type or the one that it names has it.</summary>
    public static IMethodSymbol? FindAction(RoutineReading handler, ReadingContext context) =>
        (handler.TargetType ?? context.Type).MembersWithInherited().OfType<IMethodSymbol>().LastOrDefault(method =>
            method.Name == handler.Shape.TargetAction
            && method.RoutineAttributes().Any(attribute => attribute.DeclaredRoutine() == RoutineKind.Async));

    /// <summary>Where a model lacks the type that a handler names, the handler answers the component that derives from that type.</summary>
    public static ComponentReading WithHeirsAsTargets(ComponentReading component, List<ComponentReading> all, ReadingContext context)
    {
        var routines = component.Routines.Select(Retarget).ToList();
        var shape = component.Shape with { Routines = routines.Select(routine => routine.Shape).ToValueList() };
        return component with { Routines = routines, Shape = shape };

        RoutineReading Retarget(RoutineReading handler)
        {
            if (handler.NamedType is not { } named)
                return handler;
            var heirs = all.ConvertAll(other => other.Type).FindAll(type => type.IsOrInherits(named));
            var preferred = heirs.Find(named.IsSameAs) ?? heirs.Find(component.Type.IsSameAs);
            if (preferred is null && heirs is [var first, var second, ..])
            {
                string message = $"Both '{first.Name}' and '{second.Name}' inherit '{named.Name}.{handler.Shape.TargetAction}'; "
                    + "name each one whose action this answers, in an attribute of its own";
                context.Report(BadHandler, handler.Attribute.Argument(0)?.GetLocation(), message);
            }

            var target = preferred ?? heirs.FirstOrDefault() ?? named;
            return handler with { TargetType = target, Shape = handler.Shape with { TargetOwner = target.Name } };
        }
    }

    /// <summary>Of the types with that name, the one that shares most namespaces and outer types with the handler's.</summary>
    static INamedTypeSymbol? FindType(string name, ReadingContext context)
    {
        string[] home = context.Type.DottedName().Split('.');
        string simpleName = name.Substring(name.LastIndexOf('.') + 1);
        var nearest = context.Compilation.GetSymbolsWithName(simpleName, SymbolFilter.Type, context.Cancellation).OfType<INamedTypeSymbol>()
            .Where(type => $".{type.DottedName()}".EndsWith($".{name}", StringComparison.Ordinal))
            .Where(type => type.Role() != TypeRole.None
                || context.Type.IsOrInherits(type)
                || type.MembersWithInherited().Any(member => member.RoutineAttributes().Any()))
            .GroupBy(type => type.DottedName().Split('.').TakeWhile((part, index) => index < home.Length && part == home[index]).Count())
            .OrderByDescending(group => group.Key).FirstOrDefault();
        return nearest?.Count() == 1 ? nearest.First() : null;
    }
}
