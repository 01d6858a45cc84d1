kafka:
  sasl:
    mechanism: OAUTHBEARER
    existingSecret: kafka-client
    oauth:
      tokenUrl: https://issuer.example/token
      scopes: [read, write]
      audience: kafka
      extensions: {logicalCluster: lkc-1, identityPoolId: pool-2}
      caSecret: issuer
  tls: {enabled: true}
