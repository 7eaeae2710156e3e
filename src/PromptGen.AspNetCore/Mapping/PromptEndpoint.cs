using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;
using PromptGen.AspNetCore.Serving;
using PromptGen.Calls;
using PromptGen.Catalog;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.AspNetCore.Mapping;

/// <summary>One prompt at one route. Making it checks that requests can fill the prompt.</summary>
internal sealed class PromptEndpoint
{
    private readonly Type _library;

    public PromptEndpoint(Type library, PromptEntry entry, string pattern)
    {
        _library = library;
        Entry = entry;
        Id = entry.Info.Id;
        PathValues = [.. RoutePatternFactory.Parse(pattern).Parameters.Select(parameter => parameter.Name)];
        RefuseUnfillable(pattern);
        RefuseStrayValues(pattern);
        RefuseValuesThatAreNoText(pattern);
    }

    public string Id { get; }

    /// <summary>The entry as it was at start-up.</summary>
    public PromptEntry Entry { get; }

    /// <summary>The names of the values that the address gives to the prompt.</summary>
    public IReadOnlyList<string> PathValues { get; }

    public async Task HandleAsync(HttpContext context)
    {
        var body = await RequestBody.ReadAsync(context);
        if (body.Refusal is { } refusal)
            await refusal.SendAsync(context);
        else
            await new Exchange(context, Id).AnswerAsync(() => Fill(context, body.Json), null, InputSource.Caller);
    }

    // The library is asked for anew, because a scoped one may have other options for each request.
    private Prompt Fill(HttpContext context, JsonElement inputs)
    {
        var catalog = (IPromptCatalog)context.RequestServices.GetRequiredService(_library);
        return catalog.GetEntry(Id).Create(inputs, Caller.Outsider, ValuesIn(context.Request));
    }

    private Dictionary<string, string>? ValuesIn(HttpRequest request)
    {
        if (PathValues.Count == 0)
            return null;

        var values = new Dictionary<string, string>();
        foreach (var name in PathValues)
        {
            if (request.RouteValues[name] is string value)
                values[name] = value;
        }

        return values;
    }

    private void RefuseUnfillable(string pattern)
    {
        try
        {
            Entry.EnsureFillable();
        }
        catch (PromptException fault)
        {
            throw new InvalidOperationException(
                $"'{pattern}' cannot be served. {fault.Message} Fill the prompt in a handler of your own, and return PromptResults.Run(prompt).",
                fault
            );
        }
    }

    private void RefuseStrayValues(string pattern)
    {
        var known = Entry
            .RouteValues.Select(value => value.Name)
            .Union(Entry.Files.SelectMany(file => file.Names))
            .ToList();
        if (PathValues.FirstOrDefault(name => !known.Exists(LooseName.MemberLike(name))) is { } stray)
            throw new InvalidOperationException(
                $"The route '{pattern}' has a value '{stray}', which is no input of prompt '{Id}'. Its inputs are: {string.Join(", ", known.DefaultIfEmpty("none"))}. A value that is not for the prompt belongs in a MapGroup."
            );
    }

    private void RefuseValuesThatAreNoText(string pattern)
    {
        var ofInputs = PathValues.Except(Entry.RouteValues.Select(value => value.Name)).ToList();
        var misfit = Entry
            .Files.SelectMany(file => file.Inputs)
            .Where(input => input.Schema.Kind is not (SchemaKind.Text or SchemaKind.Any))
            .FirstOrDefault(input => ofInputs.Exists(LooseName.MemberLike(input.Key)));
        if (misfit is not null)
            throw new InvalidOperationException(
                $"A value of the route '{pattern}' is text, and input '{misfit.Key}' of prompt '{Id}' is not. Leave it to the body, or fill the prompt in a handler of your own and return PromptResults.Run(prompt)."
            );
    }
}
