namespace PiisDsl.Generator.Reading;

/// <summary>Finds the member that a <c>When</c> names.</summary>
internal static class GuardReader
{
    static readonly char[] Operators = ['!', '&', '|', '=', '<', '>'];

    /// <param name="scope">The type in which the attribute stands, where the name is looked up first.</param>
    public static ISymbol? Read(IMethodSymbol method, AttributeData attribute, INamedTypeSymbol scope, ReadingContext context)
    {
        if (attribute.Named("When") is not string name)
            return null;

        var argument = attribute.Argument("When");
        var qualifier = argument.NameofQualifier(context);
        var named = scope.SelfAndBases().Concat(context.Type.SelfAndBases())
            .Where(level => qualifier is null || qualifier.IsOrInherits(level))
            .SelectMany(level => level.GetMembers(name)).ToList();
        var nearest = named.FirstOrDefault() is IMethodSymbol ? named.FindAll(member => member is IMethodSymbol) : named.Take(1);
        var fitting = nearest.Where(member => Fits(member, method)).ToList();

        string complaint;
        if (named.Count == 0 && qualifier?.IsEnvironment() == true && !context.Type.IsEnvironment())
            complaint = $"'{qualifier.Name}.{name}' is the environment's; read it in a bool method with the parameters of '{method.Name}'";
        else if (name.IndexOfAny(Operators) >= 0)
            complaint = $"When takes a name, not an expression; put '{name}' in a bool property, and name that";
        else if (named.Count == 0)
            complaint = DescribeMissing(qualifier is null ? name : $"{qualifier.Name}.{name}", method, context.Type);
        else if (fitting.Count == 0)
            complaint = $"'{name}' must be a bool field or property, or a bool method with no parameters or those of '{method.Name}'";
        else if (fitting.Exists(other => ParameterCount(other) != ParameterCount(fitting[0])))
            complaint = $"Two overloads of '{name}' could guard '{method.Name}'; rename one of them";
        else if (fitting[0].OverrideIn(context.Type) is var guard
            && guard.SelfAndOverridden().Any(level => level.RoutineAttributes().Any()))
            complaint = $"'{name}' is an action or a handler, so it cannot be a guard; name a member that only reads the state";
        else if (Reach.FindObstacle(guard, context) is { } obstacle)
            complaint = obstacle;
        else
            return guard;

        if (named.Exists(member => member.ValueType()?.TypeKind == TypeKind.Error))
            context.ReportIncomplete(named[0]);
        else
            context.Report(ModelProblemKind.BadGuard, argument?.GetLocation(), complaint);
        return null;
    }

    static string DescribeMissing(string name, IMethodSymbol method, INamedTypeSymbol type)
    {
        var guards = type.MembersWithInherited().Where(member => Fits(member, method) && !member.RoutineAttributes().Any());
        string example = Spelling.Nearest(name, guards.Select(guard => guard.Name)) is { } nearest ? $", such as '{nearest}'" : "";
        return $"'{type.Name}' has no member '{name}'; name one of its bool fields, properties or methods{example}";
    }

    static int ParameterCount(ISymbol member) => (member as IMethodSymbol)?.Parameters.Length ?? 0;

    static bool Fits(ISymbol member, IMethodSymbol action) =>
        member is { CanBeReferencedByName: true } && member.ValueType()?.SpecialType == SpecialType.System_Boolean && member switch
        {
            IPropertySymbol property => property.Getter() is not null,
            IMethodSymbol method => method is { IsGenericMethod: false, IsVararg: false }
                && (method.Parameters.IsEmpty || HasParametersOf(method, action)),
            _ => true,
        };

    // A guard only reads, so it may take a struct environment in any way but 'out'.
    static bool HasParametersOf(IMethodSymbol guard, IMethodSymbol action) =>
        guard.Parameters.Length == action.Parameters.Length && guard.Parameters.All(parameter =>
            parameter.Type.IsSameAs(action.Parameters[parameter.Ordinal].Type)
            && (parameter.RefKind == RefKind.None
                || (parameter is { RefKind: not RefKind.Out, Type.IsValueType: true } && parameter.Type.IsEnvironment())));
}
