using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace PiisDsl.Generator.Reading;

/// <summary>Finds the templates and environments that act on the state of a model, but are no part of it.</summary>
internal sealed class Neighbours
{
    static readonly ConditionalWeakTable<Compilation, Neighbours> Known = new();

    readonly Compilation compilation;

    /// <summary>The routines of all components, by each type that they can reach.</summary>
    readonly ILookup<ISymbol?, Actor> takers;
    readonly ConcurrentDictionary<Actor, Footprint> footprints = [];

    Neighbours(Compilation compilation, CancellationToken cancellation)
    {
        this.compilation = compilation;
        var taken =
            from type in compilation.DeclaredTypes(cancellation)
            where type.Role() is TypeRole.Template or TypeRole.Environment
            from method in type.MembersWithInherited().OfType<IMethodSymbol>()
            where method.RoutineAttributes().Any()
            let actor = new Actor(type, (IMethodSymbol)method.OverrideIn(type))
            from reached in Reachable([type, .. method.Parameters.Select(parameter => parameter.Type)])
            select (Type: reached, Actor: actor);
        takers = taken.ToLookup(each => (ISymbol?)each.Type, each => each.Actor, SymbolEqualityComparer.Default);
    }

    /// <summary>In the order of their names. A type that derives from a component, or the other way round, is only a variant.</summary>
    public static List<INamedTypeSymbol> Of(ModelReading model, Compilation compilation, CancellationToken cancellation)
    {
        var project = Known.GetValue(compilation, _ => new Neighbours(compilation, cancellation));
        var parts = model.Components.SelectMany(component => component.Type.SelfAndBases()).ToList();
        var routines = model.Components.SelectMany(component => component.Routines).ToList();
        var writers =
            from actor in parts.SelectMany(part => project.takers[part])
            where IsOutsider(actor.Type) && !routines.Exists(own => own.Method.IsSameAs(actor.Method))
            where project.FootprintOf(actor, cancellation).Changed.Overlaps(parts)
            select actor.Type;
        var answered = routines.Select(routine => routine.TargetType).OfType<INamedTypeSymbol>()
            .Where(type => type.Role() == TypeRole.Template && IsOutsider(type));
        var found = writers.Concat(answered).Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default);
        return [.. found.OrderBy(Symbols.DottedName, StringComparer.Ordinal)];

        bool IsOutsider(INamedTypeSymbol type) =>
            !model.Components.Any(component => component.Type.IsOrInherits(type) || type.IsOrInherits(component.Type));
    }

    /// <summary>Some types, and all that their values hold or refer to.</summary>
    HashSet<ITypeSymbol> Reachable(IEnumerable<ITypeSymbol> roots)
    {
        var found = new HashSet<ITypeSymbol>(roots, SymbolEqualityComparer.Default);
        for (var pending = new Stack<ITypeSymbol>(found); pending.Count > 0;)
        {
            IEnumerable<ITypeSymbol> held = pending.Pop() switch
            {
                IArrayTypeSymbol array => [array.ElementType],
                INamedTypeSymbol own when own.IsDeclaredIn(compilation) =>
                    [.. own.TypeArguments, .. own.OriginalDefinition.StoredFields().Select(field => field.Type)],
                INamedTypeSymbol container => container.TypeArguments,
                _ => [],
            };
            foreach (var type in held.Where(found.Add))
                pending.Push(type);
        }

        return found;
    }

    Footprint FootprintOf(Actor actor, CancellationToken cancellation) =>
        footprints.GetOrAdd(actor, _ => new Footprint(actor.Type, [actor.Method], compilation, cancellation));

    sealed record Actor(INamedTypeSymbol Type, IMethodSymbol Method);
}
