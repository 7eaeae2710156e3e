using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;

namespace PromptGen.AspNetCore.Serving;

/// <summary>All that a caller is told of a failure. Only the sentences about the caller's own inputs come from an exception.</summary>
internal sealed record Problem(int Status, string Detail, Dictionary<string, string[]>? Errors = null)
{
    public const string MediaType = "application/problem+json";

    public static readonly Problem NotServed = new(404, "No prompt serves this address.");
    public static readonly Problem NotJson = new(415, "The body must be application/json, in UTF-8.");
    public static readonly Problem NotRendered = new(500, "The request for the model could not be made.");
    public static readonly Problem BadReply = new(502, "The model gave no usable reply.");
    public static readonly Problem FailedService = new(502, "The model's service failed.");

    public static readonly Problem TimedOut = new(504, "The request ran out of time.");

    private string Title => ReasonPhrases.GetReasonPhrase(Status);

    public static Problem TooLarge(long limit) => new(413, $"The body is over the limit of {limit} bytes.");

    public static Problem BadBody(string why) => new(400, why, new() { ["$"] = [why] });

    public static Problem BadInputs(PromptInputException exception) =>
        new(
            400,
            "The inputs are not valid.",
            exception
                .Faults.GroupBy(fault => fault.Path, fault => fault.Problem)
                .ToDictionary(place => place.Key, place => place.ToArray())
        );

    /// <summary>Answers through the app's own writer of problem details, if it has one that the caller accepts.</summary>
    public async Task SendAsync(HttpContext context)
    {
        context.Response.StatusCode = Status;

        // The server drops a connection with too much left to read, and a client that is not told would use it again.
        if (Status == StatusCodes.Status413PayloadTooLarge && HttpProtocol.IsHttp11(context.Request.Protocol))
            context.Response.Headers.Connection = "close";

        var service = context.RequestServices.GetService<IProblemDetailsService>();
        var isSent =
            service is not null
            && await service.TryWriteAsync(new() { HttpContext = context, ProblemDetails = ToDetails() });
        if (!isSent)
            await JsonResponse.SendAsync(context, MediaType, Write);
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("title", Title);
        json.WriteNumber("status", Status);
        json.WriteString("detail", Detail);
        if (Errors is not null)
        {
            json.WriteStartObject("errors");
            foreach (var (place, sentences) in Errors)
            {
                json.WriteStartArray(place);
                foreach (var sentence in sentences)
                    json.WriteStringValue(sentence);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private ProblemDetails ToDetails()
    {
        var details = Errors is null ? new ProblemDetails() : new HttpValidationProblemDetails(Errors);
        details.Title = Title;
        details.Status = Status;
        details.Detail = Detail;
        return details;
    }
}
