using PiisDsl.Language.Drivers;
using PiisDsl.Language.Formulas;
using static PiisDsl.Generator.Drivers.DriverProblemKind;

namespace PiisDsl.Generator.Drivers;

/// <summary>Reads a class with <c>[Driver]</c>, and binds it to its model if that is in the same project.</summary>
internal sealed class DriverReader
{
    const string Attribute = "PiisDsl.DriverAttribute";
    const int MostAgents = 10_000;

    readonly INamedTypeSymbol type;
    readonly AttributeData attribute;
    readonly Compilation compilation;
    readonly List<DriverProblem> problems = [];

    DriverReader(INamedTypeSymbol type, AttributeData attribute, Compilation compilation) =>
        (this.type, this.attribute, this.compilation) = (type, attribute, compilation);

    public static bool IsDriver(INamedTypeSymbol type) => type.HasAttribute(Attribute);

    public static DriverReading Read(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation) =>
        new DriverReader(type, type.FindAttribute(Attribute)!, compilation).Read(cancellation);

    /// <summary>The method of a model that declares an action. For a sync action, one that has the choices.</summary>
    public static RoutineReading DeclarationOf(JointAction action, ModelReading model) => action.IsSync
        ? model.Components.SelectMany(component => component.Routines).Where(routine => routine.Shape.Kind == RoutineKind.Sync)
            .First(routine => routine.Shape.Name == action.Name && routine.Shape.Choices.Equals(action.Parameters))
        : model.Components[action.Owner].Routines[action.Routine];

    DriverReading Read(CancellationToken cancellation)
    {
        CheckClass();
        if (FindModel() is not { } modelType || problems.Count > 0)
            return new DriverReading(type, null, [], problems);
        var members = Members().Where(member => member.DeclaredAccessibility == Accessibility.Public)
            .Select(member => new MemberReader(type, member, compilation).Read()).ToList();
        if (!modelType.IsDeclaredIn(compilation))
        {
            CheckOptions(shape: null);
            return new DriverReading(type, modelType, members, problems);
        }

        var model = ModelReader.Read(modelType, compilation, cancellation);
        if (model.IsBroken)
        {
            Report(Incomplete, attribute.Location(), $"Its model {modelType.Name} has errors");
            return new DriverReading(type, null, [], problems);
        }

        CheckOptions(model.Shape);
        return new DriverReading(type, modelType, Bind(model, members), problems) { Model = model };
    }

    void CheckClass()
    {
        var levels = type.SelfAndContainers().ToList();
        string? complaint =
            type.Role() != TypeRole.None ? "cannot be part of a model; make it a class of its own"
            : type.IsAbstract || type.IsStatic ? "cannot be abstract or static; put [Driver] on a class that derives from it"
            : levels.Exists(level => level.Arity > 0) ? "cannot be generic; put [Driver] on a class that derives from it"
            : levels.Exists(level => level.IsFileLocal) || !IsAccessible(type) ? "is out of its test's reach; make it internal or public"
            : !type.InstanceConstructors.Any(CanCreate) ? "needs a public constructor without parameters, and no required members"
            : null;
        if (complaint is not null)
            Report(BadDriver, type.Locations[0], $"The driver '{type.Name}' {complaint}");

        bool CanCreate(IMethodSymbol constructor) =>
            constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams)
            && IsAccessible(constructor)
            && Reach.ByNew(constructor);
    }

    INamedTypeSymbol? FindModel()
    {
        var named = attribute.HasErrors() ? null : attribute.ConstructorArguments[0].Value as ITypeSymbol;
        var location = attribute.Argument(0)?.GetLocation();
        if (attribute.HasErrors() || named?.TypeKind == TypeKind.Error)
            Report(Incomplete, location, "Its attribute has an error");
        else if (named is not INamedTypeSymbol model || model.Role() is not (TypeRole.Template or TypeRole.Composition))
            Report(BadDriver, location, $"'{named?.Name ?? "null"}' is not a [Template] or a [Composition]; name the model");
        else if (!IsAccessible(model))
            Report(BadDriver, location, $"The model '{model.Name}' is out of the test's reach; make it internal or public");
        else
            return model;
        return null;
    }

    void CheckOptions(ModelShape? shape)
    {
        int least = shape is null ? 1 : Cutoff.OneOfEach(shape).Sum();
        int most = shape?.Templates.All(template => template.Instances is not null) == true ? least : MostAgents;
        foreach (var option in attribute.NamedArguments)
        {
            string? complaint = (option.Key, attribute.Named(option.Key)) switch
            {
                ("Expect", int and (< 0 or > 2)) => "Expect must be Outcome.Holds, Outcome.Fails or Outcome.Inconclusive",
                ("Agents", int agents and not 0) when agents < least || agents > most =>
                    least == most ? $"Instances fixes the agents at {least}; leave Agents out" : $"Agents must be within {least}..{most}",
                ("MaxSteps", int and < 0) => "MaxSteps cannot be negative; leave it out to get the default",
                ("PatienceMilliseconds", int and < 1) => "PatienceMilliseconds must be at least 1; leave it out to get the default",
                _ => null,
            };
            if (complaint is not null)
                Report(BadDriver, attribute.Argument(option.Key)?.GetLocation(), complaint);
        }
    }

    /// <summary>Those of the class and of its bases that a name can reach.</summary>
    List<ISymbol> Members()
    {
        List<ISymbol> members = [];
        foreach (var member in type.SelfAndBases().SelectMany(level => level.GetMembers()))
        {
            bool isPlain = member is IFieldSymbol or IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary };
            bool isOwn = member is { CanBeReferencedByName: true, IsImplicitlyDeclared: false, Name: not ("Dispose" or "DisposeAsync") }
                && member.SelfAndOverridden().Last().ContainingType.SpecialType != SpecialType.System_Object;
            if (isPlain && isOwn && !members.Exists(heir => Hides(heir, member)))
                members.Add(member);
        }

        return members;
    }

    static bool Hides(ISymbol heir, ISymbol member) =>
        heir.Name == member.Name
        && heir.DeclaredAccessibility == Accessibility.Public
        && (heir is not IMethodSymbol method || member is not IMethodSymbol other || TakeTheSame(method, other));

    static bool TakeTheSame(IMethodSymbol left, IMethodSymbol right) => left.Parameters.Length == right.Parameters.Length
        && left.Parameters.All(parameter => parameter.Type.IsSameAs(right.Parameters[parameter.Ordinal].Type));

    /// <returns>The members that mean something.</returns>
    List<MemberReading> Bind(ModelReading model, List<MemberReading> members)
    {
        var system = new TransitionSystem(model.Shape);
        var shapes = members.ConvertAll(member => member.Shape);
        var binding = new DriverBinder(system, shapes, action => DeclaredOrder(DeclarationOf(action, model))).Bind();
        foreach (var (member, message) in binding.Misfits)
            Report(Misfit, members[member].Symbol, message + Hint(members[member].Symbol));
        foreach (var (member, message) in binding.NearMisses.Where(miss => !members[miss.Member].Symbol.IsStatic))
            Report(NearMiss, members[member].Symbol, message);

        var free = DriverBinder.NamesIn(system).Except(shapes.Select(shape => shape.Name)).ToList();
        foreach (var member in Members().Where(member => member is not IFieldSymbol && free.Contains(member.Name)))
            Report(NearMiss, member, $"'{member.Name}' is ignored, as it is not public; make it public, or rename it");
        if (binding.Misfits.Count == 0 && binding.Actions.Count == 0)
            Report(Idle, type, $"'{type.Name}' performs no action of {model.Type.Name}; add a public method named as one");
        else if (binding.Misfits.Count == 0 && binding.IsBlind(shapes))
            Report(Idle, type, $"'{type.Name}' observes nothing of {model.Type.Name}; add a public member named as some of its state");

        foreach (var bound in binding.Actions)
        {
            var action = system.Actions.First(action => (action.Owner, action.Name) == (bound.Owner, bound.Name));
            members[bound.Member] = WithNamesOfAgents(members[bound.Member], bound, action);
        }

        return [.. members.Where((_, index) => binding.Uses(index))];
    }

    static int[] DeclaredOrder(RoutineReading routine) => [.. routine.Parameters.SelectMany(parameter => parameter.Arguments)];

    /// <summary>The runtime tells agents from choices by their names.</summary>
    static MemberReading WithNamesOfAgents(MemberReading member, ActionBinding bound, JointAction action)
    {
        Member[] parameters = [.. member.Shape.Parameters];
        for (int index = 0, first = bound.HasCaller ? 1 : 0; index < bound.Arguments.Length; index++)
        {
            if (action.Parameters.Count > 0 && bound.Arguments[index] - action.Parameters.Count is >= 0 and int agent)
                parameters[first + index] = parameters[first + index] with { Name = action.Agents[agent].Name };
        }

        return member with { Shape = member.Shape with { Parameters = parameters.ToValueList() } };
    }

    static string Hint(ISymbol member) =>
        member is IMethodSymbol { IsAsync: true, ReturnsVoid: true } ? ". It cannot be 'async void', so return a Task" : "";

    bool IsAccessible(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    // An inherited member may be right for the driver that declares it.
    void Report(DriverProblemKind kind, ISymbol member, string message) =>
        Report(kind, member.ContainingType.IsSameAs(type) ? member.Locations[0] : null, message);

    void Report(DriverProblemKind kind, Location? location, string message) =>
        problems.Add(new DriverProblem(kind, location ?? type.Locations[0], message));
}
