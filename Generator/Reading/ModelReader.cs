using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Reads a model from the declarations of its types. It binds no action, guard or proposition body.</summary>
internal static class ModelReader
{
    /// <summary>Reads any type. One without a role gives an empty model, whose only problems are stray attributes.</summary>
    public static ModelReading Read(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation) =>
        Read(new ReadingContext(type, compilation, [], cancellation));

    static ModelReading Read(ReadingContext context)
    {
        var type = context.Type;
        var role = type.Role();
        StrayAttributes.Check(context);
        if (role is TypeRole.None or TypeRole.Environment)
        {
            ComponentReading[] own = role == TypeRole.None ? [] : [ReadComponent(context)];
            var alone = new ModelShape(type.Name, ValueList<ComponentShape>.Empty, own.FirstOrDefault()?.Shape);
            return new ModelReading(type, role, alone, own, [], context.Problems);
        }

        var environments = new List<(INamedTypeSymbol Type, Location? Location)>();
        var templates = role == TypeRole.Template ? [ReadComponent(context)] : ReadComposed(environments, context);
        var environment = ReadEnvironment(templates, environments, context);
        List<ComponentReading> parts = environment is null ? templates : [.. templates, environment];
        var components = parts.ConvertAll(part => HandlerReader.WithHeirsAsTargets(part, parts, context));
        var shapes = components.Take(templates.Count).Select(template => template.Shape);
        var shape = new ModelShape(type.Name, shapes.ToValueList(), environment?.Shape);

        foreach (var namesakes in components.GroupBy(component => component.Type.Name).Where(group => group.Count() > 1))
            context.Report(BadComposition, type, $"Formulas cannot tell apart the two types named '{namesakes.Key}'; rename one");

        // With a part missing, links would fail for that reason alone.
        if (context.Problems.Count == 0)
            LinkRules.Check(shape, components, context);
        return new ModelReading(type, role, shape, components, SpecReader.Read(context), context.Problems);
    }

    static ComponentReading ReadComponent(ReadingContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        TypeRules.CheckDeclaration(context);
        TypeRules.CheckComponent(context);
        OtherGenerators.Check(context);
        TemplateOptions.Check(context);
        var type = context.Type;
        var constructor = TypeRules.FindConstructor(context);
        var fields = StateReader.Read(constructor, context);
        var propositions = new PropositionReader(context).Read(fields);
        var routines = RoutineReader.Read(context);

        bool hasIdentity = type is { IsReferenceType: true, IsRecord: false } && type.Role() == TypeRole.Template;
        var shape = new ComponentShape(
            type.Name,
            Flattening.OfState(fields, type.Role()),
            propositions.Select(proposition => proposition.Shape).ToValueList(),
            routines.Select(routine => routine.Shape).ToValueList())
        {
            TypeNames = hasIdentity ? type.SelfAndBases().Select(Symbols.DottedName).ToValueList() : ValueList<string>.Empty,
            Constants = PropositionReader.ReadConstants(type),
            Arrangement = TemplateOptions.ArrangementOf(type),
            Instances = TemplateOptions.InstancesOf(type),
        };
        if (constructor is not null && shape.InitialRoutine < 0)
            InitialValues.Check(constructor, fields, context);
        return new ComponentReading(type, shape.WithElements(), constructor, fields, propositions, routines);
    }

    static List<ComponentReading> ReadComposed(List<(INamedTypeSymbol, Location?)> environments, ReadingContext context)
    {
        TypeRules.CheckDeclaration(context);
        var attribute = context.Type.FindAttribute(Attributes.Composition)!;
        var templates = new List<ComponentReading>();
        foreach (var (listed, location) in attribute.ListedTypes())
        {
            if (listed?.TypeKind == TypeKind.Error)
                context.ReportIncomplete(context.Type);
            else if (listed is not INamedTypeSymbol type || type.Role() is not (TypeRole.Template or TypeRole.Environment))
                context.Report(BadComposition, location, $"'{listed?.Name ?? "null"}' is not a [Template] or an [Environment]; remove it");
            else if (type.IsEnvironment())
                environments.Add((type, location));
            else if (!type.IsDeclaredIn(context.Compilation))
                context.Report(BadComposition, location, InAnotherAssembly(type));
            else if (templates.Exists(template => template.Type.IsSameAs(type)))
                context.Report(BadComposition, location, $"'{type.Name}' is listed twice; once already gives any number of its agents");
            else
                templates.Add(ReadPart(type, context));
        }

        if (attribute.HasErrors())
            context.ReportIncomplete(context.Type);
        else if (templates.Count == 0 && context.Problems.Count == 0)
            context.Report(BadComposition, attribute.Location(), "A composition needs templates; list each with typeof");
        return templates;
    }

    // A part is read whole, so that its problems stay its own, and so that it has a machine whenever this model has no problems.
    static ComponentReading ReadPart(INamedTypeSymbol type, ReadingContext context)
    {
        var reading = Read(type.OriginalDefinition, context.Compilation, context.Cancellation);
        context.Problems.AddRange([.. reading.Problems.Except(context.Problems)]);
        return reading.Components[0];
    }

    static ComponentReading? ReadEnvironment(
        List<ComponentReading> templates, List<(INamedTypeSymbol Type, Location? Location)> mentions, ReadingContext context)
    {
        foreach (var routine in templates.SelectMany(template => template.Routines))
        {
            foreach (var parameter in routine.Method.Parameters.Where(parameter => parameter.Type.IsEnvironment()))
                mentions.Add(((INamedTypeSymbol)parameter.Type, parameter.Locations[0]));
            if (routine.TargetType is { } target && target.IsEnvironment())
                mentions.Add((target, routine.Attribute.Argument(0)?.GetLocation()));
        }

        if (mentions.Count == 0)
            return null;

        // An environment that derives from another stands in for it.
        var (type, location) = mentions.OrderByDescending(mention => mention.Type.SelfAndBases().Count(Attributes.IsEnvironment)).First();
        if (mentions.Find(mention => !type.IsOrInherits(mention.Type)) is ({ } second, var secondLocation))
            Report(secondLocation, $"'{context.Type.Name}' has two environments, '{type.Name}' and '{second.Name}'; merge them");
        if (!type.IsDeclaredIn(context.Compilation))
        {
            Report(location, InAnotherAssembly(type));
            return null;
        }

        if (!context.Compilation.IsSymbolAccessibleWithin(type, context.Type))
            Report(location, $"The environment '{type.Name}' is not accessible from '{context.Type.Name}'; make it internal");
        return ReadPart(type, context);

        // A composition does not repeat what one of its templates has already said of that place.
        void Report(Location? place, string message)
        {
            if (!context.Problems.Exists(earlier => earlier.Kind == BadEnvironment && earlier.Location.Equals(place)))
                context.Report(BadEnvironment, place, message);
        }
    }

    static string InAnotherAssembly(INamedTypeSymbol type) =>
        $"'{type.Name}' is in another assembly, but all types of a model must be in one; move them into the same project";
}
