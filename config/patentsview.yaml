# Patent citations from the bulk tables of PatentsView. You supply the files, still zipped.
name: patentsview-citations
inputs:
  patents:
    format: patentsview
    path:
      - data/g_patent.tsv.zip
      - data/g_application.tsv.zip
      - data/g_cpc_current.tsv.zip # Or g_uspc_at_issue, whose classes end in about 2015.
      - data/g_assignee_disambiguated.tsv.zip
  inventors:
    format: patentsview
    path: [data/g_inventor_disambiguated.tsv.zip, data/g_location_disambiguated.tsv.zip]
  citations: {path: data/g_us_patent_citation.tsv.zip, format: patentsview}
  places: {path: data/places_2010.*, format: gazetteer}
  fallback_places: {path: data/places_2000.*, format: gazetteer}
citations:
  originating_years: [1990, 1994]
