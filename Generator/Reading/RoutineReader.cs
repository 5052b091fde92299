using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Reads the actions, the handlers and the initial method of a type, inherited ones included.</summary>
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

        var initial = routines.FindAll(routine => routine.Shape.Kind == RoutineKind.Initial).ConvertAll(routine => routine.Method);
        foreach (var second in initial.Skip(1))
        {
            string mend = second.ContainingType.IsSameAs(initial[0].ContainingType) ? "merge the two" : "override it instead";
            context.Report(BadInitial, second, $"'{context.Type.Name}' already has the [Initial] method '{initial[0].Name}'; {mend}");
        }

        var actions = routines.Where(routine => routine.Shape.Kind is RoutineKind.Async or RoutineKind.Sync);
        foreach (var sameName in actions.GroupBy(routine => routine.Method.Name))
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
        if (kinds.Contains(RoutineKind.Initial) && kinds.Count > 1)
            context.Report(BadInitial, method, $"'{method.Name}' is both [Initial] and a step; write two methods");
        CheckSignature(method, kinds, context);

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
                IsStrong = attribute.Named("Strong") is true,
            };
            if (shape is { IsOptional: true, IsStrong: true })
                context.Report(BadAction, method, $"Fairness cannot both force and exempt '{method.Name}'; keep Strong or Optional");
            var routine = new RoutineReading(shape, method, GuardReader.Read(method, attribute, scope, context), attribute);
            if (shape.IsHandler)
                routine = HandlerReader.WithTarget(routine, scope, context);
            var answered = shape.IsHandler ? HandlerReader.FindAction(routine, context) : null;
            yield return ParameterReader.WithParameters(routine, answered, context);
        }
    }

    static void CheckSignature(IMethodSymbol method, List<RoutineKind?> kinds, ReadingContext context)
    {
        var kind = kinds.Contains(RoutineKind.Initial) ? BadInitial : BadAction;
        bool hasSeveralSteps = method.ReturnType is INamedTypeSymbol { Name: "Task", Arity: 0 } && method.ReturnType.IsTask();
        string? complaint = method switch
        {
            { MethodKind: not MethodKind.Ordinary } or { IsVararg: true } => "is not an ordinary method; move the attribute to one",
            { IsStatic: true } => "is static, but a step belongs to an instance; remove 'static'",
            _ when (method.IsAsync || hasSeveralSteps) && !kinds.TrueForAll(other => other == RoutineKind.Async) =>
                "is a C# async method, but only an [Async] action can have several steps; remove 'async'",
            { IsAsync: true } when !hasSeveralSteps => "is a C# async method, so it must return Task; write 'async Task'",
            _ when hasSeveralSteps && context.Type.IsValueType => "is async, so it would change a copy of the struct; make that a class",
            { IsGenericMethod: true } => "is generic; remove its type parameters",
            { IsExtern: true } or { IsPartialDefinition: true, PartialImplementationPart: null } => "has no body; give it one",
            { RefKind: RefKind.None } when hasSeveralSteps => null,
            { ReturnsVoid: false, ReturnType.SpecialType: not SpecialType.System_Boolean } or { RefKind: not RefKind.None } =>
                "must return void, or a bool that says whether the step is possible",
            _ => null,
        };
        if (method.ReturnType.TypeKind == TypeKind.Error)
            context.ReportIncomplete(method);
        else if (complaint is not null)
            context.Report(kind, method, $"'{method.Name}' {complaint}");
        else if (Reach.FindObstacle(method, context) is { } obstacle)
            context.Report(UnsupportedInheritance, method, obstacle);
    }
}
