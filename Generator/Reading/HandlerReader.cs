using Microsoft.CodeAnalysis;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Works out which action a handler names: <c>nameof(X)</c>, <c>nameof(Type.X)</c>, <c>"X"</c> or <c>"Type.X"</c>.</summary>
internal static class HandlerReader
{
    public static RoutineReading WithTarget(RoutineReading handler, ReadingContext context)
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
        if (type is not null && context.Type.IsOrInherits(type))
            type = context.Type;

        return handler with
        {
            Shape = handler.Shape with { TargetAction = text.Substring(dot + 1), TargetOwner = type?.Name ?? owner },
            TargetType = type,
        };
    }

    /// <summary>Of the types with that name, the one that shares most namespaces and outer types with the handler's.</summary>
    static INamedTypeSymbol? FindType(string name, ReadingContext context)
    {
        string[] home = context.Type.DottedName().Split('.');
        string simpleName = name.Substring(name.LastIndexOf('.') + 1);
        var nearest = context.Compilation.GetSymbolsWithName(simpleName, SymbolFilter.Type, context.Cancellation).OfType<INamedTypeSymbol>()
            .Where(type => $".{type.DottedName()}".EndsWith($".{name}", StringComparison.Ordinal))
            .Where(type => type.Role() != TypeRole.None || context.Type.IsOrInherits(type))
            .GroupBy(type => type.DottedName().Split('.').TakeWhile((part, index) => index < home.Length && part == home[index]).Count())
            .OrderByDescending(group => group.Key).FirstOrDefault();
        return nearest?.Count() == 1 ? nearest.First() : null;
    }
}
