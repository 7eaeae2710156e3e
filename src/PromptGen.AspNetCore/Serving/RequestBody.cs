using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Net.Http.Headers;

namespace PromptGen.AspNetCore.Serving;

/// <summary>A request's JSON, which is undefined if it has no body, or else why it is refused.</summary>
internal readonly record struct RequestBody(JsonElement Json, Problem? Refusal)
{
    private const long DefaultLimit = 1024 * 1024;

    public static async ValueTask<RequestBody> ReadAsync(HttpContext context)
    {
        var request = context.Request;
        if (
            request.ContentType is null
            && context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == false
        )
            return default;
        if (!IsUtf8Json(request))
            return Refused(Problem.NotJson);

        var limit = LimitOf(context);
        if (request.ContentLength > limit)
            return Refused(Problem.TooLarge(limit));

        try
        {
            return await ReadUpToAsync(limit, context);
        }
        catch (BadHttpRequestException fault)
        {
            // The server has a limit of its own, which may be the lower one.
            var serverLimit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
            return Refused(
                fault.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? Problem.TooLarge(Math.Min(limit, serverLimit ?? limit))
                    : new Problem(fault.StatusCode, "The body could not be read.")
            );
        }
    }

    private static async ValueTask<RequestBody> ReadUpToAsync(long limit, HttpContext context)
    {
        var reader = context.Request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(context.RequestAborted);
            var bytes = read.Buffer;
            if (bytes.Length <= limit && !read.IsCompleted)
            {
                reader.AdvanceTo(bytes.Start, bytes.End);
                continue;
            }

            var body =
                bytes.Length > limit
                    ? Refused(Problem.TooLarge(limit))
                    : Parse(bytes.IsSingleSegment ? bytes.FirstSpan : bytes.ToArray());
            reader.AdvanceTo(bytes.End);
            return body;
        }
    }

    private static RequestBody Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith(Encoding.UTF8.Preamble))
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        if (bytes.IsEmpty)
            return default;
        if (!Utf8.IsValid(bytes))
            return Refused(Problem.BadBody("The body is not valid UTF-8."));

        try
        {
            return new RequestBody(JsonElement.Parse(bytes), null);
        }
        catch (JsonException fault)
        {
            return Refused(
                Problem.BadBody(
                    $"The body is not valid JSON, or is nested too deeply, at line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}."
                )
            );
        }
    }

    private static bool IsUtf8Json(HttpRequest request)
    {
        if (request.ContentType is "application/json" or "application/json; charset=utf-8")
            return true;
        if (!request.HasJsonContentType())
            return false;

        var charset = HeaderUtilities.RemoveQuotes(MediaTypeHeaderValue.Parse(request.ContentType).Charset);
        return charset.Length == 0 || charset.Equals("utf-8", StringComparison.OrdinalIgnoreCase);
    }

    private static long LimitOf(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IRequestSizeLimitMetadata>() is { } stated
            ? Math.Min(stated.MaxRequestBodySize ?? long.MaxValue, Array.MaxLength)
            : DefaultLimit;

    private static RequestBody Refused(Problem problem) => new(default, problem);
}
