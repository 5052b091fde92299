using System.Globalization;
using Microsoft.CodeAnalysis;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Reads the actions and handlers of a type, inherited ones included.</summary>
internal static class RoutineReader
{
    public static List<RoutineReading> Read(ReadingContext context)
    {
        var routines = new List<RoutineReading>();
        foreach (var declared in context.Type.MembersWithInherited().OfType<IMethodSymbol>())
        {
            var method = (IMethodSymbol)declared.OverrideIn(context.Type);
            if (method.IsSameAs(declared) && AttributesOf(method) is { Count: > 0 } attributes)
                routines.AddRange(ReadMethod(method, attributes, context));
        }

        foreach (var sameName in routines.Where(routine => !routine.Shape.IsHandler).GroupBy(routine => routine.Method.Name))
        {
            foreach (var method in sameName.Select(routine => routine.Method).Where(method => !method.IsSameAs(sameName.First().Method)))
                context.Report(BadAction, method, $"'{context.Type.Name}' has another action named '{method.Name}'; rename one of them");
        }

        return routines;
    }

    /// <summary>An override keeps the attributes of what it overrides, except those that it states anew.</summary>
    static List<(AttributeData Attribute, INamedTypeSymbol Scope)> AttributesOf(IMethodSymbol method)
    {
        static string Slot(AttributeData attribute) =>
            attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive } action]
                ? $"{attribute.DeclaredRoutine()} {action.Value}"
                : "";

        var found = new List<(AttributeData Attribute, INamedTypeSymbol Scope)>();
        foreach (var level in method.SelfAndOverridden())
        {
            var inherited = level.RoutineAttributes()
                .Where(attribute => !found.Exists(nearer => Slot(nearer.Attribute) == Slot(attribute)));
            found.AddRange([.. inherited.Select(attribute => (attribute, level.ContainingType))]);
        }

        return found;
    }

    static IEnumerable<RoutineReading> ReadMethod(
        IMethodSymbol method, List<(AttributeData Attribute, INamedTypeSymbol Scope)> attributes, ReadingContext context)
    {
        var kinds = attributes.ConvertAll(found => found.Attribute.DeclaredRoutine());
        if (kinds.Contains(RoutineKind.Async) && kinds.Contains(RoutineKind.Sync))
            context.Report(BadAction, method, $"'{method.Name}' is both [Async] and [Sync]; keep one, or write two methods");
        CheckSignature(method, context);

        bool usesEnvironment = method.Parameters.Any(parameter => parameter.Type.IsEnvironment());
        foreach (var (attribute, scope) in attributes)
        {
            if (attribute.HasErrors())
            {
                context.ReportIncomplete(method);
                continue;
            }

            var shape = new Routine(method.Name, attribute.DeclaredRoutine()!.Value, ValueList<Member>.Empty)
            {
                UsesEnvironment = usesEnvironment,
                IsOptional = attribute.Named("Optional") is true,
            };
            var routine = new RoutineReading(shape, method, GuardReader.Read(method, attribute, scope, context), attribute);
            if (shape.IsHandler)
                routine = HandlerReader.WithTarget(routine, scope, context);
            var answered = shape.IsHandler ? HandlerReader.FindAction(routine, context) : null;
            yield return routine with { Shape = routine.Shape with { Choices = ReadChoices(method, answered, context) } };
        }
    }

    static void CheckSignature(IMethodSymbol method, ReadingContext context)
    {
        string? complaint = method switch
        {
            { MethodKind: not MethodKind.Ordinary } or { IsVararg: true } => "is not an ordinary method; move the attribute to one",
            { IsStatic: true } => "is static, but a step belongs to an instance; remove 'static'",
            { IsAsync: true } => "is a C# async method, but a step is atomic; remove 'async' and make each part an action of its own",
            { IsGenericMethod: true } => "is generic; remove its type parameters",
            { IsExtern: true } or { IsPartialDefinition: true, PartialImplementationPart: null } => "has no body; give it one",
            { ReturnsVoid: false, ReturnType.SpecialType: not SpecialType.System_Boolean } or { RefKind: not RefKind.None } =>
                "must return void, or a bool that says whether the step is possible",
            _ => null,
        };
        if (method.ReturnType.TypeKind == TypeKind.Error)
            context.ReportIncomplete(method);
        else if (complaint is not null)
            context.Report(BadAction, method, $"'{method.Name}' {complaint}");
        else if (Reach.FindObstacle(method, context) is { } obstacle)
            context.Report(UnsupportedInheritance, method, obstacle);
    }

    /// <param name="answered">For a handler, the action whose ranges it need not repeat.</param>
    static ValueList<Member> ReadChoices(IMethodSymbol method, IMethodSymbol? answered, ReadingContext context)
    {
        var offered = answered?.Parameters.Where(parameter => !parameter.Type.IsEnvironment());
        var choices = new List<Member>();
        foreach (var parameter in method.Parameters)
        {
            var source = offered?.ElementAtOrDefault(parameter.Ordinal);
            var between = FindBetween(parameter) ?? (parameter.Type.IsSameAs(source?.Type) ? FindBetween(source!) : null);
            if (parameter.Type.IsEnvironment())
                CheckEnvironmentParameter(parameter, method, context);
            else if (parameter.RefKind != RefKind.None)
                context.Report(BadParameter, parameter, $"The choice '{parameter.Name}' must be passed by value; remove its modifier");
            else if (parameter.Type.Role() == TypeRole.Template)
                context.Report(BadParameter, parameter, "An action cannot take another agent; let that agent answer with [OnPartner]");
            else if (DomainReader.OfVariable(parameter, between, BadParameter, context) is { } domain)
                choices.Add(new Member(parameter.Name, domain));
        }

        if (Choices.Count(choices.ToValueList()) > Choices.Limit)
        {
            string limit = Choices.Limit.ToString("N0", CultureInfo.InvariantCulture);
            context.Report(TooManyChoices, method, $"'{method.Name}' has over {limit} combinations of arguments; narrow their ranges");
        }

        return choices.ToValueList();
    }

    static AttributeData? FindBetween(IParameterSymbol parameter) => parameter.ContainingSymbol.SelfAndOverridden()
        .Select(level => ((IMethodSymbol)level).Parameters[parameter.Ordinal].FindAttribute(Attributes.Between))
        .FirstOrDefault(attribute => attribute is not null);

    static void CheckEnvironmentParameter(IParameterSymbol parameter, IMethodSymbol method, ReadingContext context)
    {
        string name = parameter.Type.Name;
        string? complaint =
            context.Type.IsEnvironment() ? "An action of the environment reaches it through 'this'; remove this parameter"
            : method.Parameters.Take(parameter.Ordinal).Any(earlier => earlier.Type.IsSameAs(parameter.Type))
                ? $"There is only one '{name}'; remove this second parameter"
            : parameter is { Type.IsValueType: true, RefKind: RefKind.None or RefKind.Out }
                ? $"Changes to a copy of the struct '{name}' would be lost; take it as 'ref {name}', or as 'in {name}' to read it"
            : parameter.Type.IsReferenceType && parameter.RefKind != RefKind.None
                ? $"The class '{name}' must be passed by value; remove the modifier"
            : null;
        if (complaint is not null)
            context.Report(BadParameter, parameter, complaint);
    }
}
